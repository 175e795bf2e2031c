// One language server in a Web Worker, with its client.
// A search holds up the worker, so the way to stop one is to discard the engine and start another.
import { LSPClient, type LSPClientExtension } from '@codemirror/lsp-client';
import DOMPurify from 'dompurify';
import type { Reading } from '../../shared/protocol';
import wasmUrl from '../../wasm/built/modalcert_bg.wasm';
import { compile, home, startWorker } from './home';

/** The server has its own limits, and the user has a button. */
const NO_TIMEOUT = 2 ** 31 - 1;
const HOVER_MARKUP = { ALLOWED_TAGS: ['p', 'br', 'hr', 'pre', 'code', 'em', 'strong', 'ul', 'ol', 'li'], ALLOWED_ATTR: [] };

type WorkerMessage = string | null | { lock: string };

let compiled: Promise<WebAssembly.Module> | undefined;

export class Engine {
  readonly client: LSPClient;
  private worker: Worker | undefined;
  private receive: ((message: string) => void) | undefined;
  /** Each ends a request that has no answer yet. */
  private readonly waiting = new Set<(answer: null) => void>();
  private isStopped = false;

  /** `onDeath` is called if the engine ends without being told to. */
  constructor(extensions: LSPClientExtension[], private readonly onDeath: (why: string) => void, reading: Reading = 'tableau') {
    this.client = new LSPClient({
      extensions,
      timeout: NO_TIMEOUT,
      initializationOptions: { checkWhileTyping: true, fixedLimits: true, reading },
      sanitizeHTML: (html) => DOMPurify.sanitize(html, HOVER_MARKUP),
    });
    const started = this.start().catch((error: unknown) => {
      compiled = undefined;
      const cause = home.url.startsWith('file:') ? 'the page must come from a web server, not from a file' : messageOf(error);
      this.die(`The engine could not be loaded: ${cause}.`);
    });
    this.client.connect({
      send: (message) => void started.then(() => this.worker?.postMessage(message)),
      subscribe: (receive) => { this.receive = receive; },
      unsubscribe: () => { this.receive = undefined; },
    });
  }

  get hasRequests(): boolean {
    return this.waiting.size > 0;
  }

  /** The answer to a request about the present text; null also if the engine ends first. */
  ask<Answer>(method: string, params: object): Promise<Answer | null> {
    if (this.isStopped) return Promise.resolve(null);
    this.client.sync();
    return new Promise((resolve, reject) => {
      this.waiting.add(resolve);
      this.client.request<object, Answer | null>(method, params).finally(() => this.waiting.delete(resolve)).then(resolve, reject);
    });
  }

  stop(): void {
    this.isStopped = true;
    this.worker?.terminate();
    this.worker = undefined;
    this.client.disconnect();
    for (const end of this.waiting) end(null);
    this.waiting.clear();
  }

  private async start(): Promise<void> {
    const module = await (compiled ??= compile(wasmUrl));
    if (this.isStopped) return;
    const fail = (): void => { this.die('The engine has failed, perhaps for lack of memory.'); };
    this.worker = startWorker(WORKER_SCRIPT);
    this.worker.addEventListener('error', fail);
    this.worker.addEventListener('message', ({ data }: MessageEvent<WorkerMessage>) => {
      if (typeof data === 'string') this.receive?.(data);
      else if (data === null) fail();
      else void navigator.locks.request(data.lock, fail);
    });
    this.worker.postMessage(module);
  }

  private die(why: string): void {
    if (this.isStopped) return;
    this.stop();
    this.onDeath(why);
  }
}

/** The text of an exception, or of the server's refusal. */
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}
