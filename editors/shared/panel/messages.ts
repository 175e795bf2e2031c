// What the panel and its host tell each other.
import type { Range } from '../lsp';
import type { Goal, Move, OpenBranch, ProofTree, Reading } from '../protocol';

/** What the host tells the panel to show. */
export interface View {
  /** Null for a document that has only one reading. */
  reading: Reading | null;
  showsInferred: boolean;
  isUnfolded: boolean;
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

/** What the panel asks of its host. */
export type Action =
  | { kind: 'ready' | 'export' }
  | { kind: 'read'; reading: Reading }
  | { kind: 'infer'; showsInferred: boolean }
  | { kind: 'unfold'; isUnfolded: boolean }
  | { kind: 'move'; branch: OpenBranch; move: Move; keepFocus: boolean }
  | { kind: 'select'; step: number | null; range: Range; keepFocus: boolean };
