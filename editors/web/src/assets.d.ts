// What build.mjs supplies.
declare const WORKER_SCRIPT: string;

declare module '*.css';

declare module '*.wasm' {
  const url: string;
  export default url;
}

declare module '*.tableau' {
  const text: string;
  export default text;
}

declare module '*.mcert' {
  const text: string;
  export default text;
}

declare module '*.mod' {
  const text: string;
  export default text;
}
