// The server's custom messages, generated from its Rust types. Do not edit. To regenerate:
//   UPDATE_EXPECT=1 cargo test --lib server::tests
import type { Position, Range, TextDocumentIdentifier, TextEdit } from './lsp';

/** The notification `modalcert/status`. */
export type Status = StatusHead & Verdicts;

/**
 * The parameters of `modalcert/checkFiles`.
 */
export type CheckFilesParams = { uris: Array<string>, workDoneToken?: number | string, };

export type CheckState = "checking" | "done" | "stale";

export type DrawnKind = "fact" | "closed" | "open" | "folded";

/**
 * The kinds of proof, in both languages.
 */
export type EvidenceKind = "detailed" | "essential" | "tableau" | "lemmas" | "axioms" | "sequents";

/**
 * The answer to `modalcert/goal`.
 */
export type Goal = { reading: Reading, range: Range, description: string,
/**
 * Why the check failed at this step.
 */
error: string | null, worlds: Array<GoalWorld>, relation: Array<GoalEdge>,
/**
 * How many earlier formulas and edges are left out.
 */
omitted: number, };

export type GoalEdge = {
/**
 * The edge in the author's notation, where worlds have names.
 */
text?: string, from: string, to: string, modality?: string, role: Role | null, };

export type GoalFormula = { text: string, role: Role | null, range: Range, };

export type GoalWorld = { prefix: string, formulas: Array<GoalFormula>, };

export type Marks = { formula: string, worlds: Array<string>, };

export type Move = { prefix: string, formula: string,
/**
 * Both together, as the picture prints them.
 */
line: string, source: Range, rule: string, target: string | null, result: string, closes: boolean, edits: Array<TextEdit>, };

/**
 * The answer to `modalcert/moves`.
 */
export type OpenBranch = { version: number, range: Range, moves: Array<Move>,
/**
 * Whether there are more moves than those listed.
 */
isPartial: boolean,
/**
 * Whether a student must choose the formula, before seeing what it gives.
 */
isExercise: boolean,
/**
 * In an exercise: the move that gives up the tableau, and starts a model.
 */
toModel: Move | null, };

export type PictureFormat = "svg" | "latex" | "latexFragment" | "text";

/**
 * The parameters of the panel's requests.
 */
export type Place = { textDocument: TextDocumentIdentifier, position: Position, reading?: Reading, step?: number, inferred?: boolean,
/**
 * Whether to draw as much as an export would.
 */
unfolded?: boolean, };

/**
 * The answer to `modalcert/proofTree`.
 */
export type ProofTree = { version: number, problem: string,
/**
 * Null while the check of this version of the text is running.
 */
verdict: Verdict | null, unfinished: boolean, summary: string | null, caption: string, holes: number,
/**
 * Whether the check has found steps for a hole, which `inferred` shows.
 */
inferable: boolean,
/**
 * Whether something is left out for want of room. `unfolded` gives more room.
 */
folded: boolean,
/**
 * Whether the picture can be shown in either reading.
 */
readings: boolean, svg: string,
/**
 * The problem's model, or a countermodel when its theorem is false.
 */
countermodel: string | null,
/**
 * Where in that model the subformula at the cursor holds.
 */
marks: Marks | null,
/**
 * The lines of the picture, in preorder.
 */
nodes: Array<TreeNode>, };

/**
 * The answer to `modalcert/prove`.
 */
export type Proved = {
/**
 * The countermodel in words, or why there is no answer.
 */
message?: string, verdict: ProverVerdict, certificate?: string, evidence?: EvidenceKind, countermodel?: Array<World>,
/**
 * Whether the verdict is on the negation of the formula.
 */
negated?: boolean, satisfiable?: boolean, szs_status?: string, assumes?: Array<string>,
/**
 * Absent, like `warnings`, for a statement that is too large to be read.
 */
read_as?: string, warnings?: Array<string>, };

export type ProverVerdict = "valid" | "invalid" | "unknown" | "stated";

/**
 * The parameters of `modalcert/prove`.
 */
export type Question = { formula: string, logic?: string, globals?: Array<string>, frames?: Array<string>, evidence?: EvidenceKind, notation?: "prefixes" | "names" | "priest" | "schwarz",
/**
 * With `false`, the certificate has a hole for its proof.
 */
proof?: boolean,
/**
 * With `true`, the `data` of an error in the formula is its [`TypingError`].
 */
locate?: boolean, };

/**
 * A way to show a formula.
 */
export type Reading = "tableau" | "sequent";

/**
 * The parameters of `modalcert/render`.
 */
export type RenderParams = { format: PictureFormat, textDocument: TextDocumentIdentifier, position: Position, reading?: Reading, step?: number, inferred?: boolean,
/**
 * Whether to draw as much as an export would.
 */
unfolded?: boolean, };

/**
 * What the step does with a formula or an edge.
 */
export type Role = "used" | "added" | "left" | "right";

/**
 * The fields of `modalcert/status` that come before the verdicts.
 */
export type StatusHead = { uri: string, version: number, state: CheckState, };

export type Summarised = { openBranches?: number, summary: string,
/**
 * Its name, with escapes resolved.
 */
name: string,
/**
 * Its verdict, under `assumes`.
 */
verdict: Verdict,
/**
 * Its frame conditions: the usual ones by name, and others in full.
 */
assumes: Array<string>,
/**
 * What the verdict is about, as `prove` reads statements. A huge one is cut short with `…`,
 * and one that could not be read is empty.
 */
statement: string,
/**
 * Whether the problem is a countermodel, so that `Certified` means its statement is invalid.
 * In JSON it is `"claim": "invalid"`.
 */
claim?: "invalid" | "model", };

/**
 * The answer to `modalcert/checkFiles`: how many files have each verdict.
 */
export type Tally = { certified: number, unknown: number, rejected: number, malformed: number,
/**
 * How many the certified files hold, if any.
 */
countermodels?: number, };

export type TreeNode = { parent: number | null, kind: DrawnKind, label: string, cites: Array<number>, failed: boolean, current: boolean, inferred: boolean,
/**
 * Where a click leads.
 */
range: Range,
/**
 * Set for an inferred step, which has no text of its own.
 */
step: number | null, };

/**
 * The parameters of `modalcert/typed`.
 */
export type TypedParams = { textDocument: TextDocumentIdentifier, range: Range,
/**
 * Whether the range was not typed, but is where lines were pasted or deleted.
 */
changesLines?: boolean, };

/**
 * Where in the formula an error is, in UTF-16 code units.
 */
export type TypingError = { start: number, end: number, };

/**
 * The answer for a problem or a file, the best first.
 */
export type Verdict = "certified" | "unknown" | "rejected" | "malformed";

export type Verdicts = { verdict: Verdict | null,
/**
 * Whether nothing is wrong, but something is still to be written.
 */
unfinished: boolean, summary: string, problems: Array<Summarised>, };

/**
 * A world of a countermodel.
 */
export type World = {
/**
 * Its name, such as `1.2`. The falsifying world is `1`.
 */
world: string,
/**
 * The atoms that are true in it. All others are false.
 */
true: Array<string>,
/**
 * The names of the worlds that it sees. With several modalities, those of the bare `□`.
 */
sees: Array<string>,
/**
 * With several modalities, the worlds that it sees by each named one.
 */
sees_by?: { [key in string]: Array<string> }, };
