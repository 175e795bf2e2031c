// The entry point: wires the server, the status bar, the panel and the commands together.
import * as vscode from 'vscode';
import { isOurs } from '../../shared/certificate';
import { checkWorkspace } from './check-workspace';
import { claimModules } from './claim';
import { exportPicture } from './export';
import { pickMove, suggestMove } from './moves';
import { newCertificate, openExample } from './new-certificate';
import { ProofPanel, VIEW_TYPE } from './panel';
import { Server } from './server';
import { reading, setReading } from './settings';
import { showVerdicts } from './status-bar';
import { Typing } from './typing';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.extensionPath));
  const panel = new ProofPanel(server, context.extensionUri);
  // The extension wakes in every window, to look at `.mod` files. The server waits for a certificate.
  const serve = (document: vscode.TextDocument): void => {
    if (isOurs(document)) void server.connect();
  };
  vscode.workspace.textDocuments.forEach(serve);

  const commands = {
    showProof: panel.show.bind(panel),
    passToEditor: panel.passToEditor.bind(panel),
    newCertificate: () => newCertificate(server),
    openExample: (name: unknown) => openExample(context.extensionUri, name),
    makeMove: () => pickMove(server, panel.editor),
    suggestMove: () => suggestMove(server),
    exportPicture: () => exportPicture(server, panel.place()),
    checkWorkspace: () => checkWorkspace(server),
    toggleReading: () => setReading(reading() === 'tableau' ? 'sequent' : 'tableau'),
    restartServer: () => server.restart(),
    showLog: () => { server.log.show(); },
  };
  context.subscriptions.push(
    server,
    panel,
    new Typing(server),
    claimModules(),
    showVerdicts(server, panel),
    vscode.workspace.onDidOpenTextDocument(serve),
    vscode.workspace.onDidCloseTextDocument((document) => { server.forget(document); }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => server.checkIfClean(document)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('modalcert.server.path')) await server.restart();
      else if (change.affectsConfiguration('modalcert')) await server.sendSettings();
    }),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, panel),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`modalcert.${name}`, run)),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
