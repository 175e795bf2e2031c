// Builds a proof move by move: from the panel, from a list, or by completion.
import * as vscode from 'vscode';
import { isOurs } from '../../shared/certificate';
import type { Move, OpenBranch } from '../../shared/protocol';
import { firstGap, withoutMoves } from '../../shared/views';
import { asRange, placeAt } from './places';
import type { Server } from './server';
import { inert } from './text';
import { tick } from './walkthrough';

/** Writes `move` as one edit, which one undo takes back, and goes on to the next open branch. */
export async function makeMove(server: Server, editor: vscode.TextEditor, branch: OpenBranch, move: Move): Promise<void> {
  const { document } = editor;
  // A move that was offered for an earlier text, as on the second half of a double click.
  if (document.version !== branch.version) return;
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, move.edits.map(({ range, newText }) => vscode.TextEdit.replace(asRange(range), newText)));
  if (!await vscode.workspace.applyEdit(edit)) return;
  await tick('hasMoved');

  const gap = firstGap(move);
  const { start } = asRange(gap ? { start: gap, end: gap } : branch.range);
  const next = gap ? null : await branchAt(server, document, start);
  moveCursor(editor, next ? asRange(next.range).start : start);
}

/** Offers the moves of one open branch after another, until none is left or the user stops. A student gets those of one line. */
export async function pickMove(server: Server, editor: vscode.TextEditor | undefined): Promise<void> {
  let branch: OpenBranch | null | undefined = editor && await branchAt(server, editor.document, editor.selection.active);
  if (!branch) void vscode.window.showInformationMessage('There are no moves here. In a theorem, write _ where the proof is to go on.');
  while (editor && branch) {
    const { moves, isExercise }: OpenBranch = branch;
    if (!isExercise) moveCursor(editor, asRange(branch.range).start);
    const items = moves.map((move) => ({
      label: inert(move.line),
      description: inert(isExercise ? move.target ?? '' : `${move.rule}  ${move.result}`),
      move,
    }));
    const placeHolder = items.length > 0 ? 'Next move on the branch at the cursor' : withoutMoves(branch);
    const picked = await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true });
    if (!picked) return;
    await makeMove(server, editor, branch, picked.move);
    branch = isExercise ? null : await branchAt(server, editor.document, editor.selection.active);
  }
}

/** Runs after a completion that made a move: opens completion again, at the next open branch. */
export async function suggestMove(server: Server): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isOurs(editor.document)) return;
  const { document } = editor;
  // Inside the snippet that the move was, Tab would leave the open branch instead of making the next move.
  await vscode.commands.executeCommand('leaveSnippet');
  const branch = await branchAt(server, document, editor.selection.start);
  if (branch?.version !== document.version || branch.isExercise) return;
  const range = asRange(branch.range);
  const line = document.lineAt(range.end.line);
  if (document.getText(range) === '_') {
    moveCursor(editor, range.start);
  } else if (!document.lineAt(editor.selection.active).isEmptyOrWhitespace) {
    // A branch without an ending goes on in a new line, under the text of its last one.
    const margin = /^[\s-]*/.exec(line.text)?.[0].replaceAll('-', ' ') ?? '';
    await editor.edit((edit) => { edit.insert(line.range.end, `\n${margin}`); }, { undoStopBefore: false, undoStopAfter: true });
    moveCursor(editor, new vscode.Position(line.lineNumber + 1, margin.length));
  }
  // The user did not ask for this list, so nothing in it is selected, and Enter still ends the line.
  await vscode.commands.executeCommand('editor.action.triggerSuggest', { auto: true });
}

function branchAt(server: Server, document: vscode.TextDocument, position: vscode.Position): Promise<OpenBranch | null> {
  return server.ask<OpenBranch>('modalcert/moves', placeAt(document, position));
}

function moveCursor(editor: vscode.TextEditor, position: vscode.Position): void {
  editor.selection = new vscode.Selection(position, position);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
