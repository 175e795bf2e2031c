// Ticks the steps of the walkthrough, which a press of their buttons does not yet complete.
import * as vscode from 'vscode';

export async function tick(achievement: 'hasProved' | 'hasMoved'): Promise<void> {
  // VS Code never ticks a step whose key is true already when it loads the walkthrough.
  for (const value of [true, false]) await vscode.commands.executeCommand('setContext', `modalcert.${achievement}`, value);
}
