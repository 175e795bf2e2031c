// Gives `.mod` files our language when their content is a certificate.
import * as vscode from 'vscode';
import { CHECKERS, isCertificate, isOurs } from '../../shared/certificate';

export function claimCertificates(): vscode.Disposable {
  // A change of language reopens the same document. Claiming once lets the user's choice stand.
  const claimed = new WeakSet<vscode.TextDocument>();
  const claim = (document: vscode.TextDocument): void => {
    if (claimed.has(document) || !/\.mod$/i.test(document.uri.path)) return;
    if (!isCertificate(document.getText())) return;
    claimed.add(document);
    if (!isOurs(document)) void vscode.languages.setTextDocumentLanguage(document, CHECKERS);
  };
  vscode.workspace.textDocuments.forEach(claim);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(claim),
    vscode.workspace.onDidSaveTextDocument(claim),
  );
}
