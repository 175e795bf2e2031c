// Shows the active certificate's verdict, with its assumptions, in the status bar.
import * as vscode from 'vscode';
import { isOurs, reportsSpecification } from '../../shared/certificate';
import type { Status, Verdict } from '../../shared/protocol';
import type { ProofPanel } from './panel';
import type { Server } from './server';
import { inert } from './text';

interface Look {
  text: string;
  tooltip: string;
  background?: 'error' | 'warning';
}

const VERDICTS: Record<Verdict | 'unfinished', { icon: string; background?: Look['background'] }> = {
  certified: { icon: 'pass-filled' },
  unfinished: { icon: 'circle-large' },
  rejected: { icon: 'error', background: 'error' },
  malformed: { icon: 'error', background: 'error' },
  unknown: { icon: 'question', background: 'warning' },
};

export function showVerdicts(server: Server, panel: ProofPanel): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('verdict', vscode.StatusBarAlignment.Left);
  item.name = 'modalcert verdict';
  let document: vscode.TextDocument | undefined;
  const update = (): void => {
    const active = vscode.window.activeTextEditor?.document ?? panel.focusedDocument();
    // A log counts as an editor, but leaves the certificate in view.
    if (active?.uri.scheme !== 'output') document = active;
    if (!isOurs(document)) {
      item.hide();
      return;
    }
    const look: Look = server.failure
      ? { text: '$(debug-disconnect) modalcert: no server', tooltip: `${server.failure} Click to restart.`, background: 'error' }
      : lookOf(server.statusOf(document));
    item.text = look.text;
    item.tooltip = look.tooltip;
    item.backgroundColor = look.background && new vscode.ThemeColor(`statusBarItem.${look.background}Background`);
    item.command = server.failure ? 'modalcert.restartServer' : 'modalcert.showProof';
    item.show();
  };
  update();
  const events = [server.onDidChange, panel.onDidChangeFocus, vscode.window.onDidChangeActiveTextEditor];
  return vscode.Disposable.from(item, ...events.map((event) => event(update)));
}

function lookOf(status: Status | undefined): Look {
  if (status?.state === 'stale') {
    return { text: '$(edit) edited: save to check', tooltip: 'The kernel has not checked this version.' };
  }
  if (status?.state !== 'done') {
    return { text: '$(sync~spin) checking', tooltip: 'modalcert is checking this certificate.' };
  }
  if (reportsSpecification(status)) {
    return { text: '$(law) specification', tooltip: 'This file has clauses and no problem. A certificate loads it with "accumulate".' };
  }
  if (!status.verdict) return { text: '$(circle-large) nothing to check yet', tooltip: 'This file is empty.' };
  const { icon, background } = VERDICTS[status.unfinished ? 'unfinished' : status.verdict];
  const problems = status.problems.map(({ name, summary }) => `${name}: ${summary}`);
  return { text: `$(${icon}) ${inert(status.summary)}`, tooltip: inert(problems.join('\n') || status.summary), background };
}
