// Runs the language server, and remembers the verdicts it reports.
import * as vscode from 'vscode';
import {
  DidChangeConfigurationNotification, DidSaveTextDocumentNotification, LanguageClient, State, type StaticFeature, TransportKind,
} from 'vscode-languageclient/node';
import { FILES, LANGUAGES } from '../../shared/certificate';
import type { Status } from '../../shared/protocol';
import { locateServer } from './locate';
import { SECTION, serverSettings, settings } from './settings';
import { messageOf } from './text';
import { UnfinishedMarks } from './unfinished';

const customCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { statusNotification: true, commands: ['modalcert.showProof', 'modalcert.suggestMove'] };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel('modalcert');
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a verdict arrives, and when the server starts or stops. */
  readonly onDidChange = this.changed.event;
  /** Why the server is not running, if it should be. */
  failure: string | undefined;
  private readonly statuses = new Map<string, Status>();
  /** Keeps the errors that "Check workspace" found up to date. */
  private watcher: vscode.FileSystemWatcher | undefined;
  private readonly unfinished = new UnfinishedMarks();
  private client: Promise<LanguageClient | undefined> | undefined;

  constructor(private readonly extensionFolder: string) {}

  /** The client, started on first use; undefined when the server cannot run. */
  connect(): Promise<LanguageClient | undefined> {
    return (this.client ??= this.start());
  }

  /** For a command, which should try a failed server once more and say again why it fails. */
  async connectOrRetry(): Promise<LanguageClient | undefined> {
    if (this.failure) await this.restart();
    return this.connect();
  }

  /** The answer to a request; null also when the server is not running. */
  async ask<Answer>(method: string, params: object, token?: vscode.CancellationToken): Promise<Answer | null> {
    const client = await this.connect();
    if (!client?.isRunning()) return null;
    return token ? client.sendRequest<Answer | null>(method, params, token) : client.sendRequest<Answer | null>(method, params);
  }

  /** A text that was reloaded or reverted is as good as saved, though no save is reported for it. */
  async checkIfClean(document: vscode.TextDocument): Promise<void> {
    const status = this.statusOf(document);
    if (document.isDirty || status?.state !== 'stale' || status.version !== document.version) return;
    const client = await this.client;
    if (client?.isRunning()) await client.sendNotification(DidSaveTextDocumentNotification.type, { textDocument: { uri: status.uri } });
  }

  dispose(): void {
    this.watcher?.dispose();
    this.unfinished.dispose();
    this.log.dispose();
  }

  /** Restarts queue up behind one another, so no two servers ever run at once. */
  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    try {
      if (client?.needsStop()) await client.dispose();
    } catch (error) {
      this.log.appendLine(`The server did not stop cleanly: ${messageOf(error)}`);
    }
  }

  async sendSettings(): Promise<void> {
    const client = await this.client;
    if (!client?.isRunning()) return;
    await client.sendNotification(DidChangeConfigurationNotification.type, { settings: { [SECTION]: serverSettings() } });
  }

  statusOf(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  forget(document: vscode.TextDocument): void {
    this.statuses.delete(document.uri.toString());
  }

  private async start(): Promise<LanguageClient | undefined> {
    try {
      const client = this.createClient();
      await client.start();
      return client;
    } catch (error) {
      this.failure = messageOf(error);
      this.changed.fire();
      void offerSettings(this.failure);
      return undefined;
    }
  }

  private createClient(): LanguageClient {
    const program = locateServer({
      setting: settings().get<string | null>('server.path')?.trim() ?? '',
      extensionFolder: this.extensionFolder,
      trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      searchPath: process.env.PATH ?? '',
    });
    this.log.appendLine(`Starting ${'command' in program ? program.command : program.module}`);
    const options = 'command' in program ? { ...program, args: ['lsp'] } : { ...program, transport: TransportKind.ipc };
    const client = new LanguageClient(SECTION, 'modalcert', options, {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      synchronize: { fileEvents: (this.watcher ??= vscode.workspace.createFileSystemWatcher(FILES)) },
      initializationOptions: serverSettings,
      outputChannel: this.log,
      middleware: {
        workspace: { configuration: ({ items }) => items.map(({ section }) => (section === SECTION ? serverSettings() : null)) },
        handleDiagnostics: (uri, diagnostics, next) => { next(uri, this.unfinished.take(uri, diagnostics)); },
        // `Typing` asks for these edits, and misses none.
        provideOnTypeFormattingEdits: () => [],
      },
    });
    client.registerFeature(customCapabilities);
    client.onNotification('modalcert/status', (status: Status) => {
      const uri = vscode.Uri.parse(status.uri).toString();
      this.statuses.set(uri, status);
      this.changed.fire();
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
      if (document) void this.checkIfClean(document);
    });
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) this.statuses.clear();
      this.failure = newState === State.Stopped ? 'The server has stopped.' : undefined;
      this.changed.fire();
    });
    return client;
  }
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, 'Open settings')) {
    await vscode.commands.executeCommand('workbench.action.openSettings', 'modalcert.server.path');
  }
}
