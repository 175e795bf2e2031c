// Keeps an engine running for the editor's document, and knows what it last said about it.
import type { LSPClientExtension } from '@codemirror/lsp-client';
import type { Diagnostic, PublishDiagnosticsParams } from 'vscode-languageserver-protocol';
import type { Reading, Status } from '../../../shared/protocol';
import { Engine } from '../engine';

/** An engine that has been busy for longer is shown to be, and an edit does not wait for it. */
const PATIENCE_MILLISECONDS = 500;
/** A text that kills this many engines in a row is left alone until it changes. */
const MOST_DEATHS = 3;
/** If a typing aid is still slow after this many, the check is not to blame. */
const MOST_RESTARTS = 3;

const CAPABILITIES = {
  textDocument: {
    completion: { completionItem: { snippetSupport: false } },
    publishDiagnostics: { versionSupport: true },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor'] } },
      dataSupport: true,
      resolveSupport: { properties: ['edit'] },
    },
  },
  experimental: { statusNotification: true, templateSnippets: true },
};

/** An engine, and the sessions whose documents it has. */
export class SharedEngine {
  engine: Engine | undefined;
  readonly sessions = new Set<Session>();
}

export interface SessionListener {
  /** The open document. */
  uri: () => string;
  /** The engine has been replaced, or stopped. */
  engineChanged: () => void;
  diagnosed: (diagnostics: Diagnostic[]) => void;
  statusChanged: () => void;
  /** `isSlow` has changed. */
  paceChanged: () => void;
}

export class Session {
  /** The verdict on the present text, once it is in. */
  status: Status | undefined;
  /** Why no engine is running. */
  trouble: string | undefined;
  /** Whether the engine has kept the user waiting. */
  isSlow = false;
  /** How errors and the panel show the formulas of Checkers' language. */
  reading: Reading = 'tableau';
  /** Each wakes a typing aid that waits for the engine. */
  private readonly impatient = new Set<() => void>();
  private slowTimer: number | undefined;
  private deaths = 0;

  constructor(private readonly shared: SharedEngine, private readonly listener: SessionListener) {
    shared.sessions.add(this);
  }

  get engine(): Engine | undefined {
    return this.shared.engine;
  }

  async ask<Answer>(method: string, params: object): Promise<Answer | null> {
    const answer = this.engine?.ask<Answer>(method, params);
    this.watch();
    try {
      return await answer ?? null;
    } finally {
      this.sawProgress();
    }
  }

  /** Gets a symbol, an indentation or a completion. A slow check gives way to that, and starts again after it. */
  async aid<Answer>(ask: () => Promise<Answer | null>): Promise<Answer | null> {
    for (let restarts = 0; restarts < MOST_RESTARTS; restarts++) {
      if (this.isSlow) this.restart();
      let wake = (): void => undefined;
      const slowness = new Promise<'slow'>((resolve) => this.impatient.add(wake = () => { resolve('slow'); }));
      const first = await Promise.race([ask(), slowness]).finally(() => this.impatient.delete(wake));
      if (first !== 'slow') return first;
    }
    return ask();
  }

  read(reading: Reading): void {
    this.reading = reading;
    this.restart();
  }

  /** To be called when the text has changed, or another document has been opened. */
  textChanged(): void {
    this.deaths = 0;
    this.status = undefined;
    if (!this.engine || this.isSlow) this.restart();
    this.engine?.client.sync();
    this.watch();
    this.listener.statusChanged();
  }

  restart(): void {
    const engine = new Engine([this.notifications()], (why) => {
      if (++this.deaths < MOST_DEATHS) this.restart();
      else this.replace(undefined, why);
    }, this.reading);
    this.replace(engine, undefined);
  }

  stop(): void {
    this.replace(undefined, 'Stopped before the check was done.');
  }

  private replace(engine: Engine | undefined, trouble: string | undefined): void {
    this.engine?.stop();
    this.shared.engine = engine;
    for (const session of this.shared.sessions) {
      [session.trouble, session.status] = [trouble, undefined];
      session.setIdle();
      session.listener.engineChanged();
      session.watch();
      session.listener.statusChanged();
    }
  }

  private notifications(): LSPClientExtension {
    /** The session whose present text a message is about. */
    const owner = ({ uri, version }: { uri: string; version?: number }): Session | undefined => {
      const isCurrent = version !== undefined && this.engine?.client.workspace.getFile(uri)?.version === version;
      return [...this.shared.sessions].find(({ listener }) => isCurrent && listener.uri() === uri);
    };
    return {
      clientCapabilities: CAPABILITIES,
      notificationHandlers: {
        'textDocument/publishDiagnostics': (_, params: PublishDiagnosticsParams) => {
          owner(params)?.listener.diagnosed(params.diagnostics);
          return true;
        },
        'modalcert/status': (_, status: Status) => {
          const session = owner(status);
          if (!session || status.state !== 'done') return true;
          session.status = status;
          this.sawProgress();
          session.listener.statusChanged();
          return true;
        },
      },
    };
  }

  /** An engine that answers is not held up, even if a fast typist keeps it busy. */
  private sawProgress(): void {
    for (const session of this.shared.sessions) {
      session.setIdle();
      session.watch();
    }
  }

  /** Starts the clock when the engine gets work, and stops it when all is done. */
  private watch(): void {
    const { engine } = this;
    if (!engine || (this.status && !engine.hasRequests)) {
      this.setIdle();
      return;
    }
    const tooLong = (): void => {
      // Another engine would load no faster.
      if (engine.client.serverCapabilities === null) {
        this.slowTimer = window.setTimeout(tooLong, PATIENCE_MILLISECONDS);
        return;
      }
      this.isSlow = true;
      for (const wake of this.impatient) wake();
      this.listener.paceChanged();
    };
    this.slowTimer ??= window.setTimeout(tooLong, PATIENCE_MILLISECONDS);
  }

  private setIdle(): void {
    clearTimeout(this.slowTimer);
    this.slowTimer = undefined;
    if (!this.isSlow) return;
    this.isSlow = false;
    this.listener.paceChanged();
  }
}
