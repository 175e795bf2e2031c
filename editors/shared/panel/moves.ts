// Offers the moves of an open branch, and asks which is meant when a formula has several.
import type { Move, OpenBranch, ProofTree } from '../protocol';
import { withoutMoves } from '../views';
import { button, element, focused, hasFocus } from './dom';

export class Moves {
  readonly root = element('section', { class: 'moves', 'aria-label': 'Moves' });
  private branch: OpenBranch | null = null;
  private holes = 0;
  /** The moves by the line that they act on, as the picture prints it. */
  private byLine = new Map<string, Move[]>();

  constructor(private readonly make: (branch: OpenBranch, move: Move) => void) {
    this.root.addEventListener('keydown', (event) => { this.press(event); });
  }

  show(branch: OpenBranch | null, holes: number): void {
    // A refresh must not take away a question that the user is answering.
    const isSame = holes === this.holes && JSON.stringify(branch) === JSON.stringify(this.branch);
    this.root.hidden = branch === null;
    if (isSame) return;
    [this.branch, this.holes, this.byLine] = [branch, holes, new Map<string, Move[]>()];
    for (const move of branch?.moves ?? []) {
      // A closure is listed once, and either of its two lines makes it.
      for (const line of new Set([move.line, ...move.closes ? [move.result] : []])) {
        this.byLine.set(line, [...this.byLine.get(line) ?? [], move]);
      }
    }
    this.list();
  }

  on(prefix: string, formula: string): Move[] {
    const move = this.branch?.moves.find((one) => one.prefix === prefix && one.formula === formula);
    // The other line of a closure may be named only in its result.
    return this.byLine.get(move?.line ?? `${prefix}: ${formula}`) ?? [];
  }

  /** The moves on each line of the picture that lies on the open branch. */
  inPicture({ nodes }: ProofTree): Map<number, Move[]> {
    const found = new Map<number, Move[]>();
    const wanted = JSON.stringify(this.branch?.range.end);
    let place = nodes.find(({ kind, range }) => kind === 'open' && JSON.stringify(range.end) === wanted)?.parent ?? null;
    for (let node; place !== null && (node = nodes[place]); place = node.parent) {
      const moves = this.byLine.get(node.label);
      if (moves) found.set(place, moves);
    }
    return found;
  }

  /** Makes the move, or asks which of them. */
  choose(moves: Move[]): void {
    const { branch } = this;
    const [first] = moves;
    if (!branch || !first) return;
    // Nothing is better than to close the branch.
    const closing = moves.find(({ closes }) => closes);
    if (moves.length === 1 || closing) {
      this.make(branch, closing ?? first);
      return;
    }
    const question = moves.every(({ target }) => target !== null) ? 'In which world?' : 'Which move?';
    const choices = moves.map((move) => choice(move.result, move, () => { this.make(branch, move); }));
    this.fill(`${first.line} — ${question}`, [...choices, button({ class: 'back' }, 'back', () => { this.list(); })]);
    if (document.hasFocus()) this.focus();
  }

  /** Says whether there was a move to give the keyboard to. */
  focus(): boolean {
    const first = this.root.hidden ? null : this.root.querySelector('button');
    first?.focus();
    return first !== null;
  }

  private list(): void {
    const all = this.branch?.moves ?? [];
    const choices = [];
    for (const line of new Set(all.map((move) => move.line))) {
      const moves = all.filter((move) => move.line === line);
      const pick = (): void => { this.choose(moves); };
      if (this.branch?.isExercise) choices.push(button({ class: 'move' }, line, pick));
      else if (moves[0]) choices.push(choice(line, moves[0], pick));
    }
    const count = this.holes > 1 ? `${this.holes} open branches.` : '1 open branch.';
    const advice = choices.length > 0 ? 'Click a formula to go on' : withoutMoves(this.branch);
    const { branch } = this;
    const toModel = branch?.toModel;
    if (toModel) {
      const title = 'If you think that the statement is not valid: write down worlds in which it fails';
      choices.push(button({ class: 'other', title }, 'give a countermodel instead', () => { this.make(branch, toModel); }));
    }
    this.fill(`${count} ${advice}${this.branch?.isPartial ? '; only the first moves are listed' : ''}.`, choices);
  }

  private fill(heading: string, choices: HTMLElement[]): void {
    const hadFocus = hasFocus(this.root);
    this.root.replaceChildren(element('p', { class: 'muted' }, heading), element('div', { class: 'choices' }, ...choices));
    if (hadFocus) this.focus();
  }

  private press(event: KeyboardEvent): void {
    if (event.key === 'Escape') this.list();
    const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (step === undefined) return;
    const buttons = [...this.root.querySelectorAll('button')];
    buttons[buttons.findIndex((one) => one === focused(this.root)) + step]?.focus();
    event.preventDefault();
  }
}

function roleOf({ closes, rule }: Move): string {
  if (closes) return 'closes';
  return rule === 'open' ? 'ends the branch' : `${rule} rule`;
}

function choice(label: string, move: Move, onClick: () => void): HTMLElement {
  const title = move.closes ? `Closes the branch: ${move.result}` : `Adds ${move.result}`;
  const made = button({ class: move.closes ? 'closes' : 'move', title }, label, onClick);
  made.append(element('span', { class: 'role' }, roleOf(move)));
  return made;
}
