// The box for a statement, which can mark the place of an error.
import { element } from '../../shared/panel/dom';
import type { TypingError } from '../../shared/protocol';

export const AS_TYPED = { type: 'text', autocomplete: 'off', autocapitalize: 'off', autocorrect: 'off', spellcheck: 'false' };
export const EXAMPLE = '□(p → q) → (□p → □q)';

export class StatementBox {
  readonly input = element('input', { ...AS_TYPED, id: 'statement', placeholder: EXAMPLE, enterkeyhint: 'go' });
  /** A box cannot style a part of its text, so an invisible copy lies over it. */
  private readonly overlay = element('div', { class: 'overlay', 'aria-hidden': 'true' });
  readonly root = element('div', { class: 'statement-box' }, this.input, this.overlay);

  constructor() {
    this.input.addEventListener('paste', (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (!/[\r\n]/.test(text)) return;
      event.preventDefault();
      this.insert(asOneLine(text));
    });
    for (const type of ['scroll', 'keyup', 'blur']) {
      this.input.addEventListener(type, () => { this.overlay.scrollLeft = this.input.scrollLeft; });
    }
  }

  set(statement: string): void {
    this.input.value = asOneLine(statement);
  }

  insert(text: string): void {
    this.input.focus();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else edits a box as a key does, so that undo still works.
    document.execCommand('insertText', false, text);
  }

  /** Also puts the cursor there. */
  mark({ start, end }: TypingError): void {
    const { input, overlay } = this;
    const mark = element('mark', {}, input.value.slice(start, end) || input.value.charAt(start) || ' ');
    overlay.replaceChildren(input.value.slice(0, start), mark, input.value.slice(Math.max(end, start + 1)));
    input.setAttribute('aria-invalid', 'true');
    input.focus();
    input.setSelectionRange(end, end);
    input.scrollLeft = mark.offsetLeft - input.clientWidth / 2;
    overlay.scrollLeft = input.scrollLeft;
  }

  unmark(): void {
    this.overlay.replaceChildren();
    this.input.removeAttribute('aria-invalid');
  }
}

/** The box holds one line, in which a comment would run on to the end of the statement. */
function asOneLine(text: string): string {
  return /[\r\n]/.test(text) ? text.replace(/%.*/g, '').replace(/\s*[\r\n]\s*/g, ' ').trim() : text;
}
