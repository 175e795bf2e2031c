// What the page and its grader tell each other.

export interface GraderTask {
  module: WebAssembly.Module;
  sheet: File;
  handIns: File[];
}

/** As src/classroom/wasm.rs writes it. Each list has an entry for each student. */
export interface GradedClass {
  heading: string[];
  rows: string[][];
  results: string[][];
  gradebook: string;
  pages: [name: string, html: string][];
}

export type GraderAnswer = { graded: GradedClass; feedback: Uint8Array<ArrayBuffer> } | { refusal: string };
