// The command "Copy or save the picture".
import * as path from 'node:path';
import * as vscode from 'vscode';
import { PICTURE_CHOICES } from '../../shared/choices';
import type { Place } from '../../shared/protocol';
import type { Server } from './server';

export async function exportPicture(server: Server, place: Place | undefined): Promise<void> {
  const choice = place && await vscode.window.showQuickPick(PICTURE_CHOICES, { placeHolder: 'Copy or save the picture', ignoreFocusOut: true });
  if (place && !choice) return;
  const picture = place && choice && await server.ask<string>('modalcert/render', { ...place, format: choice.format });
  if (!picture) {
    void vscode.window.showInformationMessage('There is no proof at the cursor to draw.');
  } else if (choice.extension) {
    const defaultUri = besideDocument(vscode.Uri.parse(place.textDocument.uri), choice.extension);
    const target = await vscode.window.showSaveDialog({ defaultUri, filters: { [choice.format]: [choice.extension] } });
    if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(picture));
  } else {
    await vscode.env.clipboard.writeText(picture);
    vscode.window.setStatusBarMessage('Copied the picture', 4000);
  }
}

function besideDocument(document: vscode.Uri, extension: string): vscode.Uri | undefined {
  const folder = document.scheme === 'untitled' ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(document, '..');
  return folder && vscode.Uri.joinPath(folder, `${path.posix.parse(document.path).name}.${extension}`);
}
