// What the page tells and asks in passing.
import { button, element, withCode } from '../../shared/panel/dom';
import { messageOf } from './engine';

const NEWS_MILLISECONDS = 6000;

const notices = element('div', { class: 'notices', 'aria-live': 'polite' });
let stage: HTMLElement | undefined;

/** Says where notices and dialogs go. It must have the page's style. */
export function setStage(place: HTMLElement): void {
  stage = place;
  stage.append(notices);
}

/** Good news goes away by itself. Trouble, and news with an `offer`, stay until they are dismissed or replaced. */
export function tell(message: string, kind: 'news' | 'trouble' = 'news', offer?: { label: string; take: () => void }): void {
  const notice = element('p', { class: kind }, element('span', {}, ...withCode(message)));
  const take = (): void => {
    notice.remove();
    offer?.take();
  };
  notice.append(offer ? button({}, offer.label, take) : '', button({ 'aria-label': 'Dismiss' }, '×', () => { notice.remove(); }));
  notices.replaceChildren(notice);
  if (kind === 'news' && !offer) setTimeout(() => { notice.remove(); }, NEWS_MILLISECONDS);
}

/** Starts `work`, and tells the user if it fails. */
export function run(work: Promise<unknown>): void {
  work.catch((error: unknown) => { tell(messageOf(error), 'trouble'); });
}

/** The label that the user picks, or undefined after Escape. */
export function pick(question: string, labels: string[], ...content: HTMLElement[]): Promise<string | undefined> {
  const dialog = element('dialog', { 'aria-label': question }, element('h2', {}, question), ...content);
  let resolve: (label?: string) => void;
  const promise = new Promise<string | undefined>((resolver) => { resolve = resolver; });
  // The answer comes within the click, since Safari lets a page copy only then.
  const choose = (label?: string): void => {
    dialog.close();
    dialog.remove();
    resolve(label);
  };
  const choices = labels.map((label) => button({}, withCode(label), () => { choose(label); }));
  const cancel = button({ class: 'quiet' }, labels.length > 0 ? 'Cancel' : 'Close', () => { choose(); });
  dialog.append(element('div', { class: 'options' }, ...choices, cancel));
  dialog.addEventListener('close', () => { choose(); });
  dialog.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    choose(labels[0]);
  });
  // The second half of a double click on the opener must not land on a choice.
  dialog.addEventListener('click', (event) => { if (event.detail > 1) event.stopPropagation(); }, { capture: true });
  stage?.append(dialog);
  dialog.showModal();
  return promise;
}

/** A box for a name, to be put into a dialog. `Enter` in it takes the first choice. */
export function nameBox(name: string): { root: HTMLElement; input: HTMLInputElement } {
  const input = element('input', { type: 'text', value: name, autocapitalize: 'off', spellcheck: 'false' });
  input.addEventListener('focus', () => { input.select(); }, { once: true });
  return { root: element('label', {}, 'Name', input), input };
}

/**
 * To be called within a click or a key press, even if the text is still to come: Safari refuses later.
 * Where the page may not use the clipboard, it shows the text for the user to copy.
 */
export async function copy(what: string, coming: Promise<string>): Promise<void> {
  const [isCopied, text] = await Promise.all([toClipboard(coming).then(() => true, () => false), coming]);
  if (isCopied) {
    tell(`Copied ${what}.`);
    return;
  }
  const box = element('textarea', { readonly: '', rows: '6', 'aria-label': what }, text);
  const closed = pick(`Copy ${what}`, [], box);
  box.select();
  await closed;
}

async function toClipboard(coming: Promise<string>): Promise<void> {
  const type = 'text/plain';
  if ('ClipboardItem' in window) await navigator.clipboard.write([new ClipboardItem({ [type]: coming.then((text) => new Blob([text], { type })) })]);
  else await navigator.clipboard.writeText(await coming);
}
