// Gives `.mod` files our language when their content is a certificate or a specification.
import * as vscode from 'vscode';
import { CHECKERS, isInCheckersLanguage, isOurs } from '../../shared/certificate';

/** A look reads the whole text, so the keys of this long share one. */
const LOOK_MILLISECONDS = 300;

export function claimModules(): vscode.Disposable {
  // A change of language reopens the same document. Claiming once lets the user's choice stand.
  const claimed = new WeakSet<vscode.TextDocument>();
  const looks = new Map<vscode.TextDocument, NodeJS.Timeout>();
  const isCandidate = (document: vscode.TextDocument): boolean =>
    !document.isClosed && !claimed.has(document) && /\.mod$/i.test(document.uri.path);
  const claim = (document: vscode.TextDocument): void => {
    if (!isCandidate(document) || !isInCheckersLanguage(document.getText())) return;
    claimed.add(document);
    if (!isOurs(document)) void vscode.languages.setTextDocumentLanguage(document, CHECKERS);
  };
  const claimSoon = ({ document }: vscode.TextDocumentChangeEvent): void => {
    if (!isCandidate(document) || looks.has(document)) return;
    looks.set(document, setTimeout(() => {
      looks.delete(document);
      claim(document);
    }, LOOK_MILLISECONDS));
  };
  vscode.workspace.textDocuments.forEach(claim);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(claim),
    vscode.workspace.onDidSaveTextDocument(claim),
    vscode.workspace.onDidChangeTextDocument(claimSoon),
    { dispose: () => { looks.forEach((look) => { clearTimeout(look); }); } },
  );
}
