// How the editor looks. The colours are those of page.css, which has a light and a dark set.
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

const tint = (colour: string, percent: number): string => `color-mix(in srgb, var(${colour}) ${percent}%, transparent)`;

export const theme: Extension = EditorView.theme({
  '&': { height: '100%', color: 'var(--text)', backgroundColor: 'var(--card)' },
  '&.cm-focused': { outline: '2px solid var(--link)', outlineOffset: '-2px' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--text)' },
  '.cm-gutters': { color: 'var(--faint)', backgroundColor: 'transparent', border: 'none' },
  '.cm-lineNumbers .cm-gutterElement': { padding: '0 8px 0 12px', fontSize: '0.8em', lineHeight: '1.94', opacity: '0.8' },
  '.cm-activeLine': { backgroundColor: tint('--text', 4) },
  // Chrome would carry a background over to what is typed there, as an inline style that the page's policy forbids.
  '.cm-snippetField': { backgroundColor: 'transparent', outline: '1px solid var(--border)' },
  '.cm-placeholder': { color: 'var(--faint)' },
  '.cm-tooltip, .cm-panels': { color: 'var(--text)', backgroundColor: 'var(--card)', borderColor: 'var(--border)' },
  '.cm-tooltip': { maxWidth: 'min(44em, 92vw)', fontSize: '0.92em', boxShadow: '0 4px 16px #0003' },
  '.cm-tooltip pre, .cm-diagnostic': { whiteSpace: 'pre-wrap' },
  '.cm-tooltip code': { fontFamily: 'var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { fontFamily: 'var(--mono)' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { color: 'var(--on-link)', backgroundColor: 'var(--link)' },
  '@media (pointer: coarse)': { '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '12px 10px' } },
  '.cm-textfield, .cm-button': { color: 'inherit', background: 'var(--page)', borderColor: 'var(--border)' },
  '.cm-lintRange.unfinished': { backgroundImage: 'none', backgroundColor: tint('--amber', 16), borderRadius: '2px' },
  '.cm-lintRange-error': { backgroundColor: tint('--red', 12) },
  '.token-keyword': { color: 'var(--violet)', fontWeight: '600' },
  '.token-function, .token-parameter': { color: 'var(--violet)' },
  '.token-enumMember, .token-variable': { color: 'var(--link)' },
  '.token-string': { color: 'var(--green)' },
  '.token-number': { color: 'var(--faint)' },
  '.token-comment': { color: 'var(--faint)', fontStyle: 'italic' },
});
