// The server's custom messages, as docs/editors.md describes them, and the panel's own.

export type Reading = 'tableau' | 'sequent';
export type Verdict = 'certified' | 'rejected' | 'malformed' | 'unknown';

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface TextEdit {
  range: Range;
  newText: string;
}

/** The notification `modalcert/status`. */
export interface Status {
  uri: string;
  version: number;
  state: 'checking' | 'done' | 'stale';
  verdict: Verdict | null;
  /** Whether nothing is wrong, but something is still to be written. */
  unfinished: boolean;
  summary: string;
  problems: { name: string; summary: string }[];
}

/** How a tableau names its worlds. */
export type Notation = 'prefixes' | 'names' | 'priest' | 'schwarz';

/** The parameters of `modalcert/prove`. */
export interface Question {
  formula: string;
  logic: string;
  evidence: 'detailed' | 'tableau' | 'lemmas';
  notation: Notation;
  proof: boolean;
}

/** The answer to `modalcert/prove`. */
export interface Proved {
  verdict: 'valid' | 'invalid' | 'unknown' | 'stated';
  certificate?: string;
  message?: string;
  read_as?: string;
  warnings?: string[];
}

/** The answer to `modalcert/checkFiles`: how many files have each verdict, and how many countermodels the certified ones hold. */
export type Tally = Record<Verdict, number> & { countermodels?: number };

/** The parameters of the panel's requests. */
export interface Place {
  textDocument: { uri: string };
  position: Position;
  reading: Reading;
  step?: number;
  inferred?: boolean;
}

/** What a step does with a formula or an edge. `left` and `right` are added to one branch each. */
export type Role = 'used' | 'added' | 'left' | 'right';

/** The answer to `modalcert/goal`. */
export interface Goal {
  reading: Reading;
  range: Range;
  description: string;
  error: string | null;
  worlds: { prefix: string; formulas: { text: string; role: Role | null; range: Range }[] }[];
  relation: { from: string; to: string; modality?: string; text?: string; role: Role | null }[];
  omitted: number;
}

/** The answer to `modalcert/proofTree`. */
export interface ProofTree {
  problem: string;
  /** Null while the check of this version of the text is running. */
  verdict: Verdict | null;
  unfinished: boolean;
  summary: string | null;
  caption: string;
  holes: number;
  svg: string;
  /** The problem's model, or a countermodel when its theorem is false. */
  countermodel: string | null;
  /** Where in that model the subformula at the cursor holds. */
  marks: { formula: string; worlds: string[] } | null;
  nodes: {
    parent: number | null;
    kind: 'fact' | 'closed' | 'open' | 'folded';
    label: string;
    cites: number[];
    step: number | null;
    range: Range;
  }[];
}

export interface Move {
  prefix: string;
  formula: string;
  /** Both together, as the picture prints them. */
  line: string;
  source: Range;
  rule: string;
  target: string | null;
  result: string;
  closes: boolean;
  edits: TextEdit[];
}

/** The answer to `modalcert/moves`. */
export interface OpenBranch {
  version: number;
  range: Range;
  moves: Move[];
  isPartial: boolean;
  /** Whether a student must choose the formula, before seeing what it gives. */
  isExercise: boolean;
}

/** What the extension tells the panel to show. */
export interface View {
  /** Null for a document that has only one reading. */
  reading: Reading | null;
  showsInferred: boolean;
  goal: Goal | null;
  tree: ProofTree | null;
  branch: OpenBranch | null;
  /** Why the text cannot be read, if it cannot. */
  error: string | null;
  /** Whether the proof is that of an earlier text, which could be read. */
  isStale: boolean;
  /** Shown when there is no proof to show. */
  notice: string;
}

/** What the panel asks of the extension. */
export type Action =
  | { kind: 'ready' | 'export' }
  | { kind: 'read'; reading: Reading }
  | { kind: 'infer'; showsInferred: boolean }
  | { kind: 'move'; branch: OpenBranch; move: Move; keepFocus: boolean }
  | { kind: 'select'; step: number | null; range: Range; keepFocus: boolean };
