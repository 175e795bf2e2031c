// Reads and changes the extension's settings.
import * as vscode from 'vscode';
import type { Question, Reading } from '../../shared/protocol';

type Notation = NonNullable<Question['notation']>;

export const SECTION = 'modalcert';

export function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration(SECTION);
}

export function reading(): Reading {
  return settings().get('reading') === 'sequent' ? 'sequent' : 'tableau';
}

export function notation(): Notation {
  const known: Notation[] = ['names', 'priest', 'schwarz'];
  return known.find((one) => one === settings().get('notation')) ?? 'prefixes';
}

/** Changes the setting where it is in force, so that the change shows. */
export async function setReading(value: Reading): Promise<void> {
  const inWorkspace = settings().inspect('reading')?.workspaceValue !== undefined;
  const target = inWorkspace ? vscode.ConfigurationTarget.Workspace : vscode.ConfigurationTarget.Global;
  await settings().update('reading', value, target);
}
