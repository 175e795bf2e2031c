// Underlines the server's diagnostics in the text.
import { type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint';
import type { EditorView } from '@codemirror/view';
import type { Diagnostic } from 'vscode-languageserver-protocol';
import { element, withCode } from '../../../shared/panel/dom';
import { offsetOf } from './positions';

const SEVERITIES = { 1: 'error', 2: 'warning', 3: 'info', 4: 'hint' } as const;

export function severityOf({ severity }: Diagnostic): Mark['severity'] {
  return SEVERITIES[severity ?? 1];
}

export function isUnfinished({ data }: Diagnostic): boolean {
  return (data as { unfinished?: boolean } | undefined)?.unfinished === true;
}

export function showMarks(view: EditorView, diagnostics: Diagnostic[]): void {
  const marks = diagnostics.map((diagnostic): Mark => ({
    from: offsetOf(view.state.doc, diagnostic.range.start),
    to: offsetOf(view.state.doc, diagnostic.range.end),
    // A squiggle would make a right line look wrong.
    severity: isUnfinished(diagnostic) ? 'hint' : severityOf(diagnostic),
    markClass: isUnfinished(diagnostic) ? 'unfinished' : undefined,
    message: diagnostic.message,
    renderMessage: () => element('span', {}, ...withCode(diagnostic.message)),
  }));
  view.dispatch(setDiagnostics(view.state, marks));
}
