// Has the server follow the typing in a tableau document: commands become symbols, and lines are indented and numbered.
// VS Code drops a format-on-type edit when another key comes first, so this asks about whole stretches of keys.
import * as vscode from 'vscode';
import { TABLEAU } from '../../shared/certificate';
import type { TextEdit } from '../../shared/lsp';
import type { TypedParams } from '../../shared/protocol';
import { followed, type Stretch } from '../../shared/stretch';
import { asRange } from './places';
import type { Server } from './server';
import { messageOf } from './text';

export class Typing implements vscode.Disposable {
  /** What has been typed, and has not had its edits yet. */
  private readonly stretches = new WeakMap<vscode.TextDocument, Stretch[]>();
  private isInCommand = false;
  /** The version that was last asked to be saved, and the last versions that only edits from here lie between. */
  private readonly savedVersions = new WeakMap<vscode.TextDocument, number>();
  private readonly editedVersions = new WeakMap<vscode.TextDocument, { from: number; to: number }>();
  private settled = Promise.resolve();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((change) => { this.follow(change); }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.noteCommand(textEditor)),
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
    const changes = contentChanges.map((change) => ({ ...change, removesLines: !change.range.isSingleLine }));
    this.stretches.set(document, isUndoOrRedo ? [] : followed(this.stretches.get(document) ?? [], changes));
    this.settled = this.settled.then(() => this.settle(document)).catch((error: unknown) => {
      this.server.log.appendLine(`Typing was not followed: ${messageOf(error)}`);
    });
  }

  /** Within a template, Tab goes to the next gap, unless a command such as `\bo` waits to be completed. */
  private async noteCommand({ document, selection: { active } }: vscode.TextEditor): Promise<void> {
    const isInCommand = document.languageId === TABLEAU && /\\[a-z]*$/i.test(document.getText(new vscode.Range(active.with({ character: Math.max(0, active.character - 20) }), active)));
    if (isInCommand === this.isInCommand) return;
    this.isInCommand = isInCommand;
    await vscode.commands.executeCommand('setContext', 'modalcert.isInCommand', isInCommand);
  }

  /** A save waits only a moment for the edits, so it may have gone ahead without them. */
  private async saveLateEdits(document: vscode.TextDocument): Promise<void> {
    await this.settled;
    const saved = this.savedVersions.get(document);
    if (saved !== undefined && this.editedVersions.get(document)?.from === saved && document.version === this.editedVersions.get(document)?.to) await document.save();
  }

  /** A change that comes in between makes an answer useless, but also brings another call. */
  private async settle(document: vscode.TextDocument): Promise<void> {
    for (let stretch; !document.isClosed && (stretch = this.stretches.get(document)?.[0]);) {
      const { version } = document;
      const range = { start: document.positionAt(stretch.start), end: document.positionAt(stretch.end) };
      const params: TypedParams = { textDocument: { uri: document.uri.toString() }, range, changesLines: stretch.changesLines };
      const edits = await this.server.ask<TextEdit[]>('modalcert/typed', params);
      if (document.version !== version) return;
      if (!edits?.length) this.stretches.get(document)?.shift();
      // What the edits leave of the stretch is asked about again, and then needs none.
      else if (!await this.edit(document, edits) || document.version === version) return;
    }
  }

  /** VS Code refuses the edits if the text has changed. */
  private async edit(document: vscode.TextDocument, edits: TextEdit[]): Promise<boolean> {
    const { version } = document;
    const replacements = edits.map(({ range, newText }) => vscode.TextEdit.replace(asRange(range), newText));
    const editor = vscode.window.visibleTextEditors.find((one) => one.document === document);
    const unseen = new vscode.WorkspaceEdit();
    unseen.set(document.uri, replacements);
    // In an editor, they are undone together with the keys.
    const isEdited = await (editor?.edit((edit) => {
      for (const { range, newText } of replacements) edit.replace(range, newText);
    }, { undoStopBefore: false, undoStopAfter: false }) ?? vscode.workspace.applyEdit(unseen));
    const last = this.editedVersions.get(document);
    if (isEdited) this.editedVersions.set(document, { from: last?.to === version ? last.from : version, to: version + 1 });
    return isEdited;
  }
}
