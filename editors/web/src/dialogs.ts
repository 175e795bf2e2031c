// What the page tells and asks in passing.
import { button, element, withCode } from '../../shared/panel/dom';
import { messageOf } from './engine';

const NEWS_MILLISECONDS = 6000;

const notices = element('div', { class: 'notices', 'aria-live': 'polite' });
document.body.append(notices);

/** Good news goes away by itself, and trouble stays until it is dismissed or replaced. */
export function tell(message: string, kind: 'news' | 'trouble' = 'news'): void {
  const notice = element('p', { class: kind }, element('span', {}, ...withCode(message)));
  notice.append(button({ 'aria-label': 'Dismiss' }, '×', () => { notice.remove(); }));
  notices.replaceChildren(notice);
  if (kind === 'news') setTimeout(() => { notice.remove(); }, NEWS_MILLISECONDS);
}

/** Starts `work`, and tells the user if it fails. */
export function run(work: Promise<unknown>): void {
  work.catch((error: unknown) => { tell(messageOf(error), 'trouble'); });
}

/** The label that the user picks, or undefined after Escape. */
export function pick(question: string, labels: string[], ...content: HTMLElement[]): Promise<string | undefined> {
  const dialog = element('dialog', { 'aria-label': question }, element('h2', {}, question), ...content);
  const choices = labels.map((label) => button({}, label, () => { dialog.close(label); }));
  const cancel = button({ class: 'quiet' }, labels.length > 0 ? 'Cancel' : 'Close', () => { dialog.close(); });
  dialog.append(element('div', { class: 'options' }, ...choices, cancel));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue || undefined);
    });
  });
}

/** Where the page may not use the clipboard, it shows the text for the user to copy. */
export async function copy(what: string, text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    tell(`Copied ${what}.`);
  } catch {
    const box = element('textarea', { readonly: '', rows: '6', 'aria-label': what }, text);
    const closed = pick(`Copy ${what}`, [], box);
    box.select();
    await closed;
  }
}
