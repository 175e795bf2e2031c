// Ticks the steps of the walkthrough, which a press of their buttons does not yet complete.
import * as vscode from 'vscode';

export async function tick(achievement: 'hasProved' | 'hasMoved'): Promise<void> {
  // A walkthrough hears only of changes, and may have been opened since the last time.
  for (const value of [false, true]) await vscode.commands.executeCommand('setContext', `modalcert.${achievement}`, value);
}
