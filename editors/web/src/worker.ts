// The language server in a Web Worker. Its first message is the compiled module, and the others are LSP.
// It sends the name of a lock that it holds for life, then LSP, and `null` if it fails.
import { initSync, WasmServer } from 'modalcert-wasm';

let server: WasmServer | undefined;

addEventListener('message', ({ data }: MessageEvent<string | WebAssembly.Module>) => {
  if (typeof data === 'string') {
    server?.receive(data);
    return;
  }
  initSync({ module: data });
  server = new WasmServer((message) => { postMessage(message); });
});
addEventListener('unhandledrejection', () => { postMessage(null); });

// No event tells a page that the browser has ended its worker, but the worker's locks are released.
if ('locks' in navigator) {
  const lock = crypto.randomUUID();
  void navigator.locks.request(lock, () => new Promise(() => { postMessage({ lock }); }));
}
