// Marks what is still to be written. A squiggle would make a right line look wrong, and would hide a `_`.
import * as vscode from 'vscode';
import { isOurs } from '../../shared/certificate';

const AMBER = new vscode.ThemeColor('editorWarning.foreground');

export class UnfinishedMarks implements vscode.Disposable {
  private readonly hole = vscode.window.createTextEditorDecorationType({
    borderColor: AMBER, borderStyle: 'solid', borderWidth: '1px', borderRadius: '2px',
    backgroundColor: new vscode.ThemeColor('editor.findMatchHighlightBackground'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    overviewRulerColor: AMBER,
  });
  private readonly lastLine = vscode.window.createTextEditorDecorationType({
    borderColor: AMBER, borderStyle: 'solid', borderWidth: '0 0 0 2px', isWholeLine: true,
    overviewRulerColor: AMBER,
  });
  private readonly marks = new WeakMap<vscode.TextDocument, vscode.Diagnostic[]>();
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => { this.draw(); });

  /** Takes the unfinished work of an open file out of its `diagnostics`, and gives the others back. */
  take(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): vscode.Diagnostic[] {
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
    if (!isOurs(document)) return diagnostics;
    this.marks.set(document, diagnostics.filter(isUnfinished));
    this.draw();
    return diagnostics.filter((diagnostic) => !isUnfinished(diagnostic));
  }

  dispose(): void {
    for (const part of [this.hole, this.lastLine, this.listener]) part.dispose();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const marks = (this.marks.get(editor.document) ?? []).map(({ range, message }) => (
        { range, hoverMessage: new vscode.MarkdownString().appendText(message.replaceAll('`', '')) }));
      const isHole = ({ range }: vscode.DecorationOptions): boolean => editor.document.getText(range) === '_';
      editor.setDecorations(this.hole, marks.filter(isHole));
      editor.setDecorations(this.lastLine, marks.filter((mark) => !isHole(mark)));
    }
  }
}

/** The language client keeps the `data` of the protocol's diagnostic. */
function isUnfinished(diagnostic: vscode.Diagnostic & { data?: { unfinished?: boolean } }): boolean {
  return diagnostic.data?.unfinished === true;
}
