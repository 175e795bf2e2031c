// The WebAssembly server as a Node process, which talks over Node's channel to its parent.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';
import { initSync, WasmServer } from 'modalcert-wasm';

function readFile(uri: string, most: number): Uint8Array | undefined {
  const file = fileURLToPath(uri);
  const facts = fs.statSync(file, { throwIfNoEntry: false });
  if (!facts?.isFile()) return undefined;
  const [bytes, descriptor] = [new Uint8Array(Math.min(most, facts.size)), fs.openSync(file, 'r')];
  try {
    let filled = 0;
    for (let read = 1; read > 0 && filled < bytes.length; filled += read) read = fs.readSync(descriptor, bytes, { offset: filled });
    return bytes.subarray(0, filled);
  } finally {
    fs.closeSync(descriptor);
  }
}

initSync({ module: fs.readFileSync(path.join(__dirname, 'modalcert.wasm')) });
const server = new WasmServer((message) => {
  if (message === null) process.disconnect();
  else process.send?.(JSON.parse(message));
}, readFile);
process.on('message', (message) => { server.receive(JSON.stringify(message)); });
process.on('disconnect', () => process.exit());
