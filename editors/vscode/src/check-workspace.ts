// The command "Check workspace": has the server check every file, open or not.
import * as vscode from 'vscode';
import { WorkDoneProgress } from 'vscode-languageclient/node';
import { FILES } from '../../shared/certificate';
import type { Tally } from '../../shared/protocol';
import type { Server } from './server';

let runs = 0;

export async function checkWorkspace(server: Server): Promise<void> {
  const client = await server.connectOrRetry();
  if (!client) return;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Checking the workspace', cancellable: true };
  const tally = await vscode.window.withProgress(options, async (progress, token) => {
    const files = await vscode.workspace.findFiles(FILES, undefined, undefined, token);
    const uris = files.map((file) => client.code2ProtocolConverter.asUri(file)).sort();
    const workDoneToken = `modalcert/workspace/${++runs}`;
    let shown = 0;
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
      if (report.kind !== 'report') return;
      const percentage = report.percentage ?? shown;
      progress.report({ message: report.message, increment: percentage - shown });
      shown = percentage;
    });
    try {
      return await client.sendRequest<Tally>('modalcert/checkFiles', { uris, workDoneToken }, token);
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    } finally {
      listener.dispose();
    }
  });
  if (!tally) return;

  const { countermodels, ...files } = tally;
  const counts = Object.entries(files).filter(([, count]) => count > 0);
  const apart = countermodels ? ` (with ${countermodels} verified ${countermodels === 1 ? 'countermodel' : 'countermodels'})` : '';
  const summary = counts.map(([verdict, count]) => `${count} ${verdict}${verdict === 'certified' ? apart : ''}`).join(', ');
  void vscode.window.showInformationMessage(summary ? `Checked the workspace: ${summary}.` : 'The workspace has no certificate.');
  if (counts.some(([verdict]) => verdict !== 'certified')) await vscode.commands.executeCommand('workbench.action.problems.focus');
}
