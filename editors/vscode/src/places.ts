// Between VS Code's positions and the protocol's.
import * as vscode from 'vscode';
import { TABLEAU } from '../../shared/certificate';
import type { Range } from '../../shared/lsp';
import type { Place } from '../../shared/protocol';
import { reading } from './settings';

export function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function placeAt(document: vscode.TextDocument, { line, character }: vscode.Position): Place {
  return {
    textDocument: { uri: document.uri.toString() },
    position: { line, character },
    // A tableau document has only the one reading.
    reading: document.languageId === TABLEAU ? 'tableau' : reading(),
  };
}
