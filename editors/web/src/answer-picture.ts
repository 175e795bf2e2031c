// The picture of an answer on the first screen, with its tools.
import { element, group } from '../../shared/panel/dom';
import { unfoldButton, Zoomable } from '../../shared/panel/zoom';
import type { ProofTree } from '../../shared/protocol';
import { run } from './dialogs';

/** A wider picture scrolls until the user makes it fit, since it could not be read. */
const SMALLEST_SCALE = 0.6;

/** A proof's tableau or a countermodel's worlds. `redraw` draws it again, unfolded or not. */
export function answerPicture(tree: ProofTree, redraw: (unfolded: boolean) => Promise<ProofTree | null>): HTMLElement {
  const picture = new Zoomable(SMALLEST_SCALE);
  const caption = element('p', { class: 'help' });
  let isUnfolded = false;
  const show = (drawn: ProofTree | null): void => {
    if (!drawn) return;
    picture.show(drawn.countermodel ?? drawn.svg);
    // The root of a tree is in its middle.
    requestAnimationFrame(() => { if (!drawn.countermodel) picture.centre(); });
    const what = drawn.countermodel ? 'The statement is false at the first world of this model.' : `${drawn.caption}.`;
    const more = isUnfolded ? ' Some of it is still folded away; the editor has all.' : ' Some of it is folded away.';
    caption.textContent = what + (drawn.folded ? more : '');
    unfold.setAttribute('aria-pressed', String(isUnfolded));
  };
  const unfold = unfoldButton(() => {
    isUnfolded = !isUnfolded;
    run(redraw(isUnfolded).then(show));
  });
  show(tree);
  for (const [name, value] of Object.entries({ tabindex: '0', role: 'group', 'aria-label': 'Picture' })) picture.root.setAttribute(name, value);
  const tools = element('div', { class: 'tools' }, tree.folded ? group('Folding', unfold) : '', picture.buttons);
  return element('div', { class: 'proof-picture' }, element('div', { class: 'row' }, caption, tools), picture.root);
}
