// What build.mjs supplies.
declare const WORKER_SCRIPT: string;
declare const GRADER_SCRIPT: string;
declare const BLOCKS_SCRIPT: string;

/** In course notes, a style sheet is imported as text. */
declare module '*.css' {
  const text: string;
  export default text;
}

declare module '*.wasm' {
  const url: string;
  export default url;
}

declare module '*.tableau' {
  const text: string;
  export default text;
}

declare module '*.mcert' {
  const text: string;
  export default text;
}

declare module '*.mod' {
  const text: string;
  export default text;
}
