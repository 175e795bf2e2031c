// Gathers what the proof panel is to show from the server's answers.
import type { Position, Range } from './lsp';
import type { View } from './panel/messages';
import type { Goal, Move, OpenBranch, Place, ProofTree } from './protocol';

export const NOTHING: View = {
  reading: null, showsInferred: false, isUnfolded: false, goal: null, tree: null, branch: null, error: null, isStale: false,
  notice: 'Open a certificate or a tableau to see its proof.',
};

/** A document, as its editor knows it. */
export interface Subject {
  /** The same object for as long as the document is open. */
  identity: object;
  isTableau: boolean;
  isSpecification: boolean;
  ask: <Answer>(method: string, place: Place) => Promise<Answer | null>;
  errors: () => { range: Range; message: string }[];
}

export class Views {
  /** The last view of a text that could be read. */
  private lastGood: { identity: object; view: View } | undefined;

  async at(place: Place, { identity, isTableau, isSpecification, ask, errors }: Subject): Promise<View> {
    const [goal, tree, branch] = await Promise.all([
      ask<Goal>('modalcert/goal', place),
      ask<ProofTree>('modalcert/proofTree', place),
      ask<OpenBranch>('modalcert/moves', place),
    ]);
    const isUnreadable = tree === null || (tree.verdict === 'malformed' && !tree.unfinished);
    const nearest = isUnreadable ? nearestTo(place.position, errors()) : undefined;
    const error = nearest ? `${nameOf(nearest.range.start)}: ${nearest.message}` : null;
    const view: View = {
      reading: tree?.readings ? place.reading ?? null : null,
      showsInferred: place.inferred ?? false,
      isUnfolded: place.unfolded ?? false,
      goal, tree, branch, error,
      isStale: false,
      notice: noticeFor(isTableau, isSpecification),
    };

    const last = this.lastGood?.identity === identity ? this.lastGood.view : undefined;
    if (error && last && (tree === null || tree.problem === last.tree?.problem)) {
      return { ...last, branch: null, error, isStale: true };
    }
    if (!isUnreadable && tree.verdict) this.lastGood = { identity, view };
    return view;
  }
}

function noticeFor(isTableau: boolean, isSpecification: boolean): string {
  if (isTableau) return 'Write a theorem to see its proof.';
  if (isSpecification) return 'A specification has no proof of its own. Write a modalProblem clause that uses it to see one.';
  return 'Write a modalProblem clause to see its proof.';
}

export function nearestTo<Mark extends { range: Range }>(cursor: Position, marks: Mark[]): Mark | undefined {
  const distance = ({ range }: Mark): number => Math.abs(range.start.line - cursor.line);
  return [...marks].sort((a, b) => distance(a) - distance(b))[0];
}

/** Where the user goes on after a move that writes empty sets: inside the first. */
export function firstGap({ edits: [edit] }: Move): Position | undefined {
  const lines = edit?.newText.split(/\r\n?|\n/) ?? [];
  const line = lines.findIndex((text) => text.includes('= {}'));
  return edit && line > 0 ? { line: edit.range.start.line + line, character: (lines[line] ?? '').indexOf('}') } : undefined;
}

/** An exercise has only the moves of the line at the cursor. */
export function withoutMoves(branch: OpenBranch | null): string {
  return branch?.isExercise ? 'Choose the line that you want to use next' : 'No rule adds anything to this branch';
}

/** As VS Code's status bar names a place. In a message, "line 9" is the tableau's line with that number. */
export function nameOf({ line, character }: Position): string {
  return `Ln ${line + 1}, Col ${character + 1}`;
}
