// The WebAssembly server says what the native one says.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { after, test } from 'node:test';
import { initSync, WasmServer } from 'modalcert-wasm';
import { type Diagnostic, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver-protocol/node.js';
import { CHECKERS, TABLEAU } from '../../shared/certificate';
import { LOGICS } from '../../shared/choices';
import type { Proved, Status } from '../../shared/protocol';

const ADVICE = ['theorem-valid', 'theorem-false', 'unused'];

interface Message {
  jsonrpc: string;
  id?: number;
  method?: string;
  params?: object;
  result?: unknown;
  error?: unknown;
}

/** Asks one thing at a time. */
class Client {
  private listener: ((message: Message) => void) | undefined;
  private requests = 0;

  constructor(private readonly post: (message: Message) => void) {}

  receive(message: Message): void {
    this.listener?.(message);
  }

  async start(): Promise<void> {
    await this.ask('initialize', { capabilities: { experimental: { statusNotification: true } } });
    this.notify('initialized', {});
  }

  notify(method: string, params: object): void {
    this.post({ jsonrpc: '2.0', method, params });
  }

  ask(method: string, params: object): Promise<unknown> {
    const id = ++this.requests;
    return new Promise((resolve) => {
      this.listener = (message) => { if (message.id === id && !message.method) resolve(message.result ?? message.error); };
      this.post({ jsonrpc: '2.0', id, method, params });
    });
  }

  /** The verdicts, and the place and code of each diagnostic. Advice may come before or after the verdict. */
  check(name: string, text: string): Promise<object> {
    const uri = `untitled:${encodeURIComponent(name)}`;
    let marks: object[] = [];
    return new Promise((resolve) => {
      this.listener = ({ params }) => {
        const { diagnostics, state, verdict, problems, uri: about } = params as Partial<Status> & { diagnostics?: Diagnostic[] };
        if (about !== uri) return;
        if (diagnostics) marks = diagnostics.filter(({ code }) => !ADVICE.includes(String(code))).map(({ code, range }) => ({ code, range }));
        if (state !== 'done') return;
        resolve({ verdict, problems, marks });
        this.notify('textDocument/didClose', { textDocument: { uri } });
      };
      this.notify('textDocument/didOpen', { textDocument: { uri, text, version: 1, languageId: name.endsWith('.tableau') ? TABLEAU : CHECKERS } });
    });
  }
}

const program = spawn(process.env.MODALCERT_PROGRAM ?? 'modalcert', ['lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
after(() => program.kill());
const writer = new StreamMessageWriter(program.stdin);
const native = new Client((message) => void writer.write(message));
new StreamMessageReader(program.stdout).listen((message) => { native.receive(message); });

initSync({ module: fs.readFileSync('../wasm/built/modalcert_bg.wasm') });
const server = new WasmServer((message) => { wasm.receive(JSON.parse(message ?? '{}') as Message); });
const wasm = new Client((message) => { server.receive(JSON.stringify(message)); });
await Promise.all([native.start(), wasm.start()]);

async function agreeOn(name: string, text: string): Promise<void> {
  const [ours, theirs] = await Promise.all([wasm.check(name, text), native.check(name, text)]);
  assert.deepEqual({ name, ...ours }, { name, ...theirs });
}

async function agreeOnFolder(folder: string): Promise<number> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.(?:mod|mcert|tableau)$/.test(name));
  assert.ok(names.length > 0);
  for (const name of names) await agreeOn(name, fs.readFileSync(path.join(folder, name), 'utf8'));
  return names.length;
}

void test('on the project’s own proofs', async () => {
  for (const folder of ['examples', 'tests']) await agreeOnFolder(`../../${folder}`);
});

const corpus = process.env.MODALCERT_CORPUS;
void test('on the corpus of proofs', { skip: !corpus && 'MODALCERT_CORPUS names no folder' }, async (context) => {
  context.diagnostic(`${await agreeOnFolder(corpus ?? '')} files`);
});

void test('on the axioms in each logic, and on the evidence that WebAssembly finds', async () => {
  for (const logic of Object.keys(LOGICS)) {
    for (const formula of ['□p → ◇p', '□p → p', 'p → □◇p', '□p → □□p', '◇p → □◇p']) {
      for (const evidence of ['tableau', 'lemmas']) {
        const [ours, theirs] = await Promise.all([wasm, native].map((client) => client.ask('modalcert/prove', { formula, logic, evidence }))) as [Proved, Proved];
        assert.equal(ours.verdict, theirs.verdict, `${formula} in ${logic}`);
        // Lemmas cannot use a frame condition.
        if (evidence === 'lemmas' && !theirs.certificate) continue;
        assert.equal((await native.check(`${logic} ${formula} ${evidence}.tableau`, ours.certificate ?? '') as Status).verdict, 'certified');
      }
    }
  }
});

void test('on text that is nested as deeply as the limits allow, and more', async () => {
  for (const depth of [200, 2000, 100_000]) {
    const formula = `${'□('.repeat(depth)}p${')'.repeat(depth)}`;
    await agreeOn(`deep-${depth}.tableau`, `theorem deep: ${formula} ⊢ ${formula}\n  1: ${formula}\n  1: ¬${formula}\n  ×\n`);
    const term = `${'(box '.repeat(depth)}(++ p !! -- p)${')'.repeat(depth)}`;
    await agreeOn(`deep-${depth}.mcert`, `modalProblem "deep" ${term} (fitcert [] (dectree eind none []) []).\n`);
  }
});
