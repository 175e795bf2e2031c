// Reads and changes the extension's settings.
import * as vscode from 'vscode';
import type { Question, Reading } from '../../shared/protocol';
import { expandHome } from './locate';

type Notation = NonNullable<Question['notation']>;

export const SECTION = 'modalcert';

export function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration(SECTION);
}

/** The section as the server takes it. A value of the wrong type goes as it is, for the server to report. */
export function serverSettings(): object {
  const section = vscode.workspace.getConfiguration().get<Record<string, unknown>>(SECTION, {});
  if (!Array.isArray(section.path)) return section;
  return { ...section, path: section.path.map((folder: unknown) => (typeof folder === 'string' ? expandHome(folder) : folder)) };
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
