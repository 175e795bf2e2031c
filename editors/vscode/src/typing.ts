// Has the server follow the typing in a tableau document: commands become symbols, and lines are indented.
// VS Code drops a format-on-type edit when another key comes first, so this asks about whole stretches of keys.
import * as vscode from 'vscode';
import { TABLEAU } from '../../shared/certificate';
import type { TextEdit } from '../../shared/lsp';
import { extended, type Stretch } from '../../shared/stretch';
import { asRange } from './places';
import type { Server } from './server';
import { messageOf } from './text';

export class Typing implements vscode.Disposable {
  /** What has been typed since the last edits. */
  private readonly stretches = new WeakMap<vscode.TextDocument, Stretch>();
  /** The version that was last asked to be saved, and the one that was last edited here. */
  private readonly savedVersions = new WeakMap<vscode.TextDocument, number>();
  private readonly editedVersions = new WeakMap<vscode.TextDocument, number>();
  private settled = Promise.resolve();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((change) => { this.follow(change); }),
    vscode.workspace.onWillSaveTextDocument((save) => {
      if (save.document.languageId !== TABLEAU) return;
      this.savedVersions.set(save.document, save.document.version);
      save.waitUntil(this.settled);
    }),
    vscode.workspace.onDidSaveTextDocument((document) => this.saveLateEdits(document)),
  );

  constructor(private readonly server: Server) {}

  dispose(): void {
    this.listeners.dispose();
  }

  private follow({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    if (document.languageId !== TABLEAU || contentChanges.length === 0) return;
    const isUndoOrRedo = reason !== undefined;
    const stretch = isUndoOrRedo ? undefined : extended(this.stretches.get(document), contentChanges);
    if (!stretch) {
      this.stretches.delete(document);
      return;
    }
    this.stretches.set(document, stretch);
    this.settled = this.settled.then(() => this.settle(document)).catch((error: unknown) => {
      this.server.log.appendLine(`Typing was not followed: ${messageOf(error)}`);
    });
  }

  /** A save waits only a moment for the edits, so it may have gone ahead without them. */
  private async saveLateEdits(document: vscode.TextDocument): Promise<void> {
    await this.settled;
    const saved = this.savedVersions.get(document);
    if (saved !== undefined && this.editedVersions.get(document) === saved && document.version === saved + 1) await document.save();
  }

  /** A key that comes in between makes the answer useless, but also brings another call. */
  private async settle(document: vscode.TextDocument): Promise<void> {
    const stretch = this.stretches.get(document);
    if (!stretch || document.isClosed) return;
    const { version } = document;
    const range = { start: document.positionAt(stretch.start), end: document.positionAt(stretch.end) };
    const edits = await this.server.ask<TextEdit[]>('modalcert/typed', { textDocument: { uri: document.uri.toString() }, range });
    const editor = vscode.window.activeTextEditor;
    if (document.version !== version || editor?.document !== document) return;
    if (!edits?.length) {
      this.stretches.delete(document);
      return;
    }
    // VS Code refuses this edit too if the text has changed. It is undone together with the keys.
    const isEdited = await editor.edit((edit) => {
      for (const { range, newText } of edits) edit.replace(asRange(range), newText);
    }, { undoStopBefore: false, undoStopAfter: false });
    if (isEdited) this.editedVersions.set(document, version);
  }
}
