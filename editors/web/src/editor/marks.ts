// Underlines the server's diagnostics in the text.
import { type Diagnostic as Mark, forEachDiagnostic, setDiagnostics } from '@codemirror/lint';
import { activateHover, type EditorView } from '@codemirror/view';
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

/** Goes to the next of the gravest marks, or the one before: a note is visited only when there is no error. */
export function goToMark(view: EditorView, direction: 1 | -1): boolean {
  const marks: { severity: string; from: number }[] = [];
  forEachDiagnostic(view.state, ({ severity }, from) => marks.push({ severity, from }));
  const gravest = Object.values(SEVERITIES).find((severity) => marks.some((mark) => mark.severity === severity));
  const places = marks.filter(({ severity }) => severity === gravest).map(({ from }) => from).sort((a, b) => direction * (a - b));
  const anchor = places.find((place) => direction * (place - view.state.selection.main.head) > 0) ?? places[0];
  if (anchor === undefined) return false;
  view.dispatch({ selection: { anchor }, scrollIntoView: true });
  return showHover(view);
}

export function showHover(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, { until: ({ docChanged, selection }) => docChanged || selection !== undefined });
  return true;
}
