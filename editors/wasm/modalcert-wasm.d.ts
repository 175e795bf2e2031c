// The glue that scripts/build-wasm writes into built/. src/server/wasm.rs says what each part does.
declare module 'modalcert-wasm' {
  export function initSync(source: { module: object }): unknown;

  export class WasmServer {
    constructor(send: (message: string | null) => void, readFile?: (uri: string, most: number) => Uint8Array | undefined);
    receive(message: string): void;
  }
}
