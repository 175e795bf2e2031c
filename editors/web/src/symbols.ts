// A row of the symbols that keyboards lack.
import { button, element } from '../../shared/panel/dom';

const SYMBOLS: Record<string, string> = {
  '□': 'box', '◇': 'diamond', '¬': 'not', '∧': 'and', '∨': 'or', '→': 'implies', '↔': 'if and only if',
  '⊢': 'entails', '⊤': 'true', '⊥': 'false',
};

/** `Tab` stops at the row once, and the arrows move within it. */
export function symbolRow(label: string, insert: (symbol: string) => void): HTMLElement {
  const keys = Object.entries(SYMBOLS).map(([symbol, name], place) =>
    button({ title: name, 'aria-label': name, tabindex: place === 0 ? '0' : '-1' }, symbol, () => { insert(symbol); }));
  const row = element('div', { class: 'symbols', role: 'toolbar', 'aria-label': label }, ...keys);
  // On a phone, the keyboard would close if the text lost the focus.
  row.addEventListener('mousedown', (event) => { event.preventDefault(); });
  row.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step !== undefined) keys[keys.findIndex((key) => key === event.target) + step]?.focus();
  });
  return row;
}
