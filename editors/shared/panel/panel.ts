// The proof panel: lays out each view that it is given, and reports what the user does.
// It knows nothing of its host, which is VS Code or the web page.
import type { Move, ProofTree, Reading } from '../protocol';
import { button, element, group, hasFocus, scrollTo, withCode } from './dom';
import { goalView } from './goal';
import type { Action, View } from './messages';
import { Moves } from './moves';
import { Picture } from './picture';
import { unfoldButton, Zoomable } from './zoom';

export class Panel {
  private shown: View | undefined;
  private movesInPicture = new Map<number, Move[]>();
  /** After a move by mouse, the keyboard goes back to the editor. */
  private usesKeyboard = false;

  private readonly moves = new Moves((branch, move) => { this.send({ kind: 'move', branch, move, keepFocus: this.usesKeyboard }); });
  private readonly picture = new Picture({
    select: (node, keepFocus) => {
      const target = this.shown?.tree?.nodes[node];
      if (target) this.send({ kind: 'select', step: target.step, range: target.range, keepFocus });
    },
    apply: (node) => { this.moves.choose(this.movesInPicture.get(node) ?? []); },
  });
  private readonly readings = (['tableau', 'sequent'] satisfies Reading[]).map((reading) =>
    button({ value: reading }, reading, () => { this.send({ kind: 'read', reading }); }));
  private readonly unfold = unfoldButton(() => { this.send({ kind: 'unfold', isUnfolded: !this.shown?.isUnfolded }); });
  private readonly infer = button({ title: 'Show the steps that the checker finds for the holes' }, 'inferred steps', () => {
    this.send({ kind: 'infer', showsInferred: !this.shown?.showsInferred });
  });

  private readonly title = element('h2', { class: 'title' });
  private readonly verdict = element('span', { role: 'status' });
  private readonly readingSwitch = group('Reading', ...this.readings);
  private readonly notice = element('p', { class: 'notice' });
  private readonly unreadable = element('p', { class: 'error unreadable', role: 'alert' });
  private readonly goal = element('section', { class: 'goal', 'aria-label': 'Branch at the cursor' });
  private readonly modelPicture = new Zoomable();
  private readonly modelCause = element('p');
  private readonly modelMarks = element('p', { class: 'muted marks', 'aria-live': 'polite' });
  private readonly model = element('section', { class: 'countermodel', 'aria-label': 'Model' },
    this.modelCause, this.modelPicture.root, element('div', { class: 'legend' }, this.modelMarks, this.modelPicture.buttons));
  private readonly caption = element('h3', { class: 'caption' });
  private readonly parts = element('div', { class: 'parts', hidden: '' });

  /** `root` must have the class `proof-panel`, and a size of its own. */
  constructor(root: HTMLElement, private readonly send: (action: Action) => void) {
    const exportButton = button({ title: 'Copy or save the picture as SVG or LaTeX' }, 'export', () => { send({ kind: 'export' }); });
    const tools = element('div', { class: 'tools' }, group('Picture', this.infer, this.unfold, exportButton), this.picture.zoomButtons);
    this.parts.append(
      element('header', {}, this.title, this.verdict, this.readingSwitch),
      this.unreadable,
      this.model,
      this.goal,
      this.moves.root,
      element('section', { class: 'proof', 'aria-label': 'Proof' }, element('header', {}, this.caption, tools), this.picture.root));
    root.append(this.notice, this.parts);

    root.addEventListener('keydown', () => { this.usesKeyboard = true; }, { capture: true });
    root.addEventListener('pointerdown', () => { this.usesKeyboard = false; }, { capture: true });
    // A click on a move leaves the keyboard in the editor. VS Code learns late that a panel has taken it,
    // and would then hold the panel for the active editor after the move has given it back.
    root.addEventListener('mousedown', (event) => {
      if (event.target instanceof Element && event.target.closest('.moves button, .movable')) event.preventDefault();
    }, { capture: true });
  }

  show(view: View): void {
    this.shown = view;
    const { tree } = view;
    this.notice.replaceChildren(...withCode(view.error ?? view.notice));
    this.notice.hidden = tree !== null;
    this.parts.hidden = tree === null;
    if (!tree) return;

    this.showHeader(view, tree);
    this.showModel(tree);
    const hadFocus = hasFocus(this.moves.root);
    this.moves.show(view.branch, tree.holes);
    this.showGoal(view);

    this.caption.textContent = tree.caption;
    this.infer.hidden = !tree.inferable;
    this.infer.setAttribute('aria-pressed', String(view.showsInferred));
    this.unfold.hidden = !tree.folded && !view.isUnfolded;
    this.unfold.setAttribute('aria-pressed', String(view.isUnfolded));
    this.picture.zoomButtons.hidden = this.picture.root.hidden = tree.nodes.length === 0;
    this.picture.show(tree);
    this.movesInPicture = this.moves.inPicture(tree);
    this.picture.offer((node) => this.movesInPicture.has(node));
    // The last move takes the list away.
    if (hadFocus && !view.branch) this.picture.focus();
  }

  focus(): void {
    if (!this.moves.focus()) this.picture.focus();
  }

  private showHeader(view: View, tree: ProofTree): void {
    this.title.textContent = tree.problem;
    const state = tree.unfinished ? 'unfinished' : tree.verdict ?? '';
    this.verdict.className = `verdict ${view.isStale ? 'malformed' : state}`;
    this.verdict.textContent = view.isStale ? 'malformed' : tree.summary ?? 'checking';
    this.readingSwitch.hidden = view.reading === null;
    for (const choice of this.readings) choice.setAttribute('aria-pressed', String(choice.value === view.reading));

    this.unreadable.hidden = view.error === null;
    this.unreadable.replaceChildren(...withCode(view.error ?? ''));
    // The places of an earlier text lead nowhere.
    this.parts.classList.toggle('stale', view.isStale);
    for (const section of this.parts.querySelectorAll('section')) section.inert = view.isStale;
  }

  /** A model is what a document claims, or else the reason why its proof cannot be mended. */
  private showModel(tree: ProofTree): void {
    this.model.hidden = tree.countermodel === null;
    this.modelPicture.show(tree.countermodel ?? '');
    const isWanted = tree.verdict === 'certified';
    const hasCause = tree.countermodel !== null && tree.nodes.length > 0;
    this.modelCause.hidden = !hasCause;
    this.modelCause.className = hasCause && !isWanted ? 'error' : 'muted';
    const cause = isWanted ? 'The open branch gives this model. The statement' : 'No proof can exist: the statement';
    this.modelCause.textContent = hasCause ? `${cause} is false at ${isWanted ? 'its first world' : 'the first world of this model'}.` : '';
    const where = tree.marks?.worlds.length ? ' holds in the worlds with a tick.' : ' holds in none of these worlds.';
    const legend = tree.marks ? [element('code', {}, tree.marks.formula), where] : [];
    this.modelMarks.replaceChildren(...legend);
  }

  private showGoal(view: View): void {
    const { goal, moves } = this;
    goal.hidden = view.goal === null;
    if (!view.goal) return;
    const isOpenBranch = JSON.stringify(view.goal.range) === JSON.stringify(view.branch?.range);
    const hadFocus = hasFocus(goal);
    goal.replaceChildren(...goalView(view.goal, {
      movesOn: (prefix, text) => (isOpenBranch ? moves.on(prefix, text) : []),
      choose: (offered) => { moves.choose(offered); },
      jump: (range) => { this.send({ kind: 'select', step: null, range, keepFocus: false }); },
    }));
    const step = goal.querySelector('li.added, li.right') ?? goal.querySelector('li.used');
    // In a derivation, the row after the step is the goal.
    scrollTo(goal, step?.closest('.worlds > *')?.nextElementSibling);
    scrollTo(goal, goal.querySelector('.error') ?? step);
    if (hadFocus) moves.focus();
  }
}
