// The proof panel's page: lays out each view that the extension sends, and reports what the user does.
import type { Action, Move, ProofTree, Reading, View } from '../protocol';
import { button, element, withCode } from './dom';
import { goalView } from './goal';
import { Moves } from './moves';
import { parseSvg, Picture } from './picture';

const host = acquireVsCodeApi();
const send = (action: Action): void => { host.postMessage(action); };
let shown: View | undefined;
let movesInPicture = new Map<number, Move[]>();
/** After a move by mouse, the keyboard goes back to the editor. */
let usesKeyboard = false;

const moves = new Moves((branch, move) => { send({ kind: 'move', branch, move, keepFocus: usesKeyboard }); });
const picture = new Picture({
  select(node, keepFocus) {
    const target = shown?.tree?.nodes[node];
    if (target) send({ kind: 'select', step: target.step, range: target.range, keepFocus });
  },
  apply(node) { moves.choose(movesInPicture.get(node) ?? []); },
});
const readings = (['tableau', 'sequent'] satisfies Reading[]).map((reading) =>
  button({ value: reading }, reading, () => { send({ kind: 'read', reading }); }));
const zoomButtons = ([['−', 'Zoom out', -1], ['fit', 'Fit to the panel', 0], ['+', 'Zoom in', 1]] as const).map(
  ([label, title, steps]) => button({ title, 'aria-label': title }, label, () => { picture.zoom(steps); }));
const infer = button({ title: 'Show the steps that the checker finds for the holes' }, 'inferred steps', () => {
  send({ kind: 'infer', showsInferred: !shown?.showsInferred });
});
const exportButton = button({ title: 'Copy or save the picture as SVG or LaTeX' }, 'export', () => { send({ kind: 'export' }); });
const group = (name: string, ...buttons: HTMLElement[]): HTMLElement =>
  element('div', { class: 'switch', role: 'group', 'aria-label': name }, ...buttons);

const title = element('h1');
const verdict = element('span', { role: 'status' });
const readingSwitch = group('Reading', ...readings);
const notice = element('p', { class: 'notice' });
const unreadable = element('p', { class: 'error unreadable', role: 'alert' });
const goal = element('section', { class: 'goal', 'aria-label': 'Branch at the cursor' });
const model = element('section', { class: 'countermodel', 'aria-label': 'Model' });
const caption = element('h2');
const zoom = group('Zoom', ...zoomButtons);
const main = element('main', { hidden: '' },
  element('header', {}, title, verdict, readingSwitch),
  unreadable,
  model,
  goal,
  moves.root,
  element('section', { class: 'proof', 'aria-label': 'Proof' },
    element('header', {}, caption, element('div', { class: 'tools' }, group('Picture', infer, exportButton), zoom)),
    picture.root));
document.body.append(notice, main);

function show(view: View): void {
  shown = view;
  const { tree } = view;
  notice.replaceChildren(...withCode(view.error ?? view.notice));
  notice.hidden = tree !== null;
  main.hidden = tree === null;
  if (!tree) return;

  showHeader(view, tree);
  showModel(tree);
  moves.show(view.branch, tree.holes);
  showGoal(view);

  caption.textContent = tree.caption;
  infer.hidden = tree.holes === 0 || view.branch?.isExercise === true;
  infer.setAttribute('aria-pressed', String(view.showsInferred));
  zoom.hidden = picture.root.hidden = tree.nodes.length === 0;
  picture.show(tree);
  movesInPicture = moves.inPicture(tree);
  picture.offer((node) => movesInPicture.has(node));
}

function showHeader(view: View, tree: ProofTree): void {
  title.textContent = tree.problem;
  const state = tree.unfinished ? 'unfinished' : tree.verdict ?? '';
  verdict.className = `verdict ${view.isStale ? 'malformed' : state}`;
  verdict.textContent = view.isStale ? 'malformed' : tree.summary ?? 'checking';
  readingSwitch.hidden = view.reading === null;
  for (const choice of readings) choice.setAttribute('aria-pressed', String(choice.value === view.reading));

  unreadable.hidden = view.error === null;
  unreadable.replaceChildren(...withCode(view.error ?? ''));
  // The places of an earlier text lead nowhere.
  main.classList.toggle('stale', view.isStale);
  for (const section of main.querySelectorAll('section')) section.inert = view.isStale;
}

/** A model is what a document claims, or else the reason why its proof cannot be mended. */
function showModel(tree: ProofTree): void {
  model.hidden = tree.countermodel === null;
  const cause = tree.verdict === 'certified'
    ? element('p', { class: 'muted' }, 'The open branch gives this model. The statement is false at its first world.')
    : element('p', { class: 'error' }, 'No proof can exist: the statement is false at the first world of this model.');
  const where = tree.marks?.worlds.length ? ' holds in the worlds with a tick.' : ' holds in none of these worlds.';
  const legend = tree.marks ? [element('code', {}, tree.marks.formula), where] : [];
  model.replaceChildren(
    tree.nodes.length > 0 ? cause : '',
    (tree.countermodel && parseSvg(tree.countermodel)) ?? '',
    element('p', { class: 'muted marks', 'aria-live': 'polite' }, ...legend));
}

function showGoal(view: View): void {
  goal.hidden = view.goal === null;
  if (!view.goal) return;
  const isOpenBranch = JSON.stringify(view.goal.range) === JSON.stringify(view.branch?.range);
  const hadFocus = document.hasFocus() && goal.contains(document.activeElement);
  goal.replaceChildren(...goalView(view.goal, {
    movesOn: (prefix, text) => (isOpenBranch ? moves.on(prefix, text) : []),
    choose: (offered) => { moves.choose(offered); },
    jump: (range) => { send({ kind: 'select', step: null, range, keepFocus: false }); },
  }));
  (goal.querySelector('li.added, li.right') ?? goal.querySelector('li.used'))?.scrollIntoView({ block: 'nearest' });
  if (hadFocus) moves.focus();
}

window.addEventListener('message', ({ data }: MessageEvent<View>) => { show(data); });
window.addEventListener('keydown', () => { usesKeyboard = true; }, { capture: true });
window.addEventListener('pointerdown', () => { usesKeyboard = false; }, { capture: true });
// A click on a move leaves the keyboard in the editor. VS Code learns late that a panel has taken it,
// and would then hold the panel for the active editor after the move has given it back.
window.addEventListener('mousedown', (event) => {
  if (event.target instanceof Element && event.target.closest('.moves button, .movable')) event.preventDefault();
}, { capture: true });
window.addEventListener('focus', () => {
  if (document.activeElement === document.body && !moves.focus()) picture.focus();
});
send({ kind: 'ready' });
