// The proof panel's host: follows the cursor, asks the server what to show, and jumps to the source.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { isOurs, reportsSpecification, TABLEAU } from '../../shared/certificate';
import type { Position } from '../../shared/lsp';
import type { Action, View } from '../../shared/panel/messages';
import type { Place } from '../../shared/protocol';
import { NOTHING, Views } from '../../shared/views';
import { makeMove } from './moves';
import { placeAt } from './places';
import type { Server } from './server';
import { setReading } from './settings';
import { messageOf } from './text';

export const VIEW_TYPE = 'modalcert.proof';

/** Long enough to skip the positions that a held key passes over. */
const SETTLE_MILLISECONDS = 40;

export class ProofPanel implements vscode.WebviewPanelSerializer, vscode.Disposable {
  private readonly focusChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeFocus = this.focusChanged.event;
  private panel: vscode.WebviewPanel | undefined;
  /** The last editor that showed one of our files. */
  editor: vscode.TextEditor | undefined;
  private showsInferred = false;
  private isUnfolded = false;
  private readonly views = new Views();
  /** A step chosen in the picture, with the cursor it left. Reconstructed steps have no position of their own. */
  private chosen: { step: number; cursor: vscode.Position } | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server, private readonly extensionUri: vscode.Uri) {
    this.follow(vscode.window.activeTextEditor);
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeActiveTextEditor((editor) => { this.follow(editor); }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => { this.follow(textEditor); }),
      vscode.workspace.onDidOpenTextDocument(() => { this.follow(vscode.window.activeTextEditor); }),
      vscode.workspace.onDidCloseTextDocument(() => { this.schedule(); }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document !== this.editor?.document) return;
        this.chosen = undefined;
        this.schedule();
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration('modalcert.reading')) this.schedule();
      }),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        if (uris.some((uri) => uri.toString() === this.editor?.document.uri.toString())) this.schedule();
      }),
      server.onDidChange(() => { this.schedule(); }),
    );
  }

  /** Opens the panel beside the editor, or gives it the focus when it shows already. A code lens passes its place. */
  async show(uri?: unknown, position?: Position): Promise<void> {
    const fromLens = typeof uri === 'string' && position;
    if (fromLens) {
      const selection = caretAt(position);
      this.follow(await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection }));
    } else {
      this.follow(vscode.window.activeTextEditor);
    }
    if (!this.place()) await this.followCoveredTab();
    if (this.panel) {
      this.panel.reveal(undefined, Boolean(fromLens) || !this.panel.visible);
      return;
    }
    const viewColumn = await columnBeside(this.place() && this.editor);
    this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Proof', { viewColumn, preserveFocus: true }));
  }

  /** Undoes, redoes or saves for a key that was pressed in the panel, which has no text of its own. */
  async passToEditor(command: unknown): Promise<void> {
    if (!this.editor || !this.place()) return;
    if (command === 'save') await this.editor.document.save();
    if (command !== 'undo' && command !== 'redo') return;
    await this.reveal(this.editor, { preserveFocus: false });
    await vscode.commands.executeCommand(command);
    this.panel?.reveal(undefined, false);
  }

  /** The document that the panel shows, while the panel has the focus. */
  focusedDocument(): vscode.TextDocument | undefined {
    return this.panel?.active && this.place() ? this.editor?.document : undefined;
  }

  /** What the panel is about, whether or not it is open. */
  place(): Place | undefined {
    const { editor } = this;
    if (!editor || editor.document.isClosed || !isOurs(editor.document)) return undefined;
    const place = placeAt(editor.document, editor.selection.active);
    return { ...place, step: this.chosen?.step, inferred: this.showsInferred, unfolded: this.isUnfolded };
  }

  deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    this.adopt(panel);
    return Promise.resolve();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const resource = (...path: string[]): vscode.Uri => vscode.Uri.joinPath(this.extensionUri, ...path);
    const { webview } = panel;
    this.panel?.dispose();
    this.panel = panel;
    panel.iconPath = resource('dist', 'icon.svg');
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [resource('dist')] };
    webview.html = page(webview, resource('dist', 'panel.js'), resource('dist', 'panel.css'));
    webview.onDidReceiveMessage((action: Action) => this.act(action));
    panel.onDidChangeViewState(() => {
      this.focusChanged.fire();
      this.schedule();
    });
    panel.onDidDispose(() => {
      if (this.panel === panel) this.panel = undefined;
      this.focusChanged.fire();
    });
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (!this.place()) this.editor = vscode.window.visibleTextEditors.find(({ document }) => isOurs(document));
    if (!editor || !isOurs(editor.document)) return;
    if (editor.document !== this.editor?.document || !this.chosen?.cursor.isEqual(editor.selection.active)) {
      this.chosen = undefined;
    }
    if (editor.document !== this.editor?.document) this.isUnfolded = false;
    this.editor = editor;
    this.schedule();
  }

  /** Without an editor to follow, as from the walkthrough, takes the last tab that holds a proof. */
  private async followCoveredTab(): Promise<void> {
    for (const { input, group } of vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).reverse()) {
      if (!(input instanceof vscode.TabInputText)) continue;
      const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === input.uri.toString());
      if (isOurs(document)) {
        this.follow(await vscode.window.showTextDocument(document, { viewColumn: group.viewColumn }));
        return;
      }
    }
  }

  private async act(action: Action): Promise<void> {
    if (action.kind === 'read') await setReading(action.reading);
    if (action.kind === 'export') await vscode.commands.executeCommand('modalcert.exportPicture');
    if (action.kind === 'unfold') this.isUnfolded = action.isUnfolded;
    if (action.kind === 'infer') {
      this.showsInferred = action.showsInferred;
      this.chosen = undefined;
    }
    if (action.kind === 'move' && this.editor) {
      await makeMove(this.server, await this.reveal(this.editor, { preserveFocus: action.keepFocus }), action.branch, action.move);
    }
    if (action.kind === 'select' && this.editor) {
      const selection = caretAt(action.range.start);
      await this.reveal(this.editor, { selection, preserveFocus: action.keepFocus });
      this.chosen = action.step === null ? undefined : { step: action.step, cursor: selection.start };
    }
    this.schedule();
  }

  /** Brings the document back into view, in case another tab has covered it. */
  private async reveal({ document, viewColumn }: vscode.TextEditor, options: vscode.TextDocumentShowOptions): Promise<vscode.TextEditor> {
    return (this.editor = await vscode.window.showTextDocument(document, { viewColumn, ...options }));
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
    if (this.panel?.visible) this.timer = setTimeout(() => void this.refresh(), SETTLE_MILLISECONDS);
  }

  /** A check that is still running ends in a status, which brings another refresh. */
  private async refresh(): Promise<void> {
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const view = await this.ask(token).catch((error: unknown) => ({ ...NOTHING, notice: messageOf(error) }));
    if (!token.isCancellationRequested) await this.panel?.webview.postMessage(view);
  }

  private async ask(token: vscode.CancellationToken): Promise<View> {
    const { editor, server } = this;
    const place = this.place();
    if (!editor || !place) return NOTHING;
    const { document } = editor;
    const view = await this.views.at(place, {
      identity: document,
      isTableau: document.languageId === TABLEAU,
      isSpecification: reportsSpecification(server.statusOf(document)),
      ask: (method, params) => server.ask(method, params, token),
      errors: () => vscode.languages.getDiagnostics(document.uri)
        .filter(({ source, severity }) => source === 'modalcert' && severity === vscode.DiagnosticSeverity.Error),
    });
    return server.failure ? { ...NOTHING, notice: server.failure } : view;
  }
}

/** The column after the editor's. A new one is locked, or it would take the next file that is opened and hide the panel. */
async function columnBeside(editor: vscode.TextEditor | undefined): Promise<vscode.ViewColumn> {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const next = all.find(({ viewColumn }) => viewColumn > (editor?.viewColumn ?? activeTabGroup.viewColumn));
  if (next) return next.viewColumn;
  for (const command of ['focusLastEditorGroup', 'newGroupRight', 'focusLastEditorGroup', 'lockEditorGroup', 'focusPreviousGroup']) {
    await vscode.commands.executeCommand(`workbench.action.${command}`);
  }
  return vscode.window.tabGroups.all.at(-1)?.viewColumn ?? vscode.ViewColumn.Beside;
}

function caretAt({ line, character }: Position): vscode.Range {
  return new vscode.Range(line, character, line, character);
}

/** Only the extension's own script and style sheet may load. No text from a file is ever part of this page. */
function page(webview: vscode.Webview, script: vscode.Uri, style: vscode.Uri): string {
  const nonce = randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${webview.asWebviewUri(style).toString()}">
<title>Proof</title>
</head>
<body class="proof-panel"><script nonce="${nonce}" src="${webview.asWebviewUri(script).toString()}"></script></body>
</html>`;
}
