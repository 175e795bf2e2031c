// The glue that `scripts/build-wasm classroom` writes into built/. src/classroom/wasm.rs says what each part does.
declare module 'modalcert-classroom' {
  export function initSync(source: { module: object }): unknown;

  export class WasmClass {
    add(name: string, bytes: Uint8Array): void;
    grade(sheet: Uint8Array): string;
    feedback(): Uint8Array<ArrayBuffer>;
  }
}
