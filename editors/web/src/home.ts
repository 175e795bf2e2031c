// Where the page's other files are. In someone's course notes, that is another folder or another host.

/** The address that the names from build.mjs are relative to. */
export const home = { url: location.href };

export function startWorker(script: string): Worker {
  const url = new URL(script, home.url);
  if (url.origin === location.origin) return new Worker(url);
  // A page may start a worker only from its own origin, but that may load any script.
  return new Worker(URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(url.href)})`], { type: 'text/javascript' })));
}

/** Streaming would need the host to know WebAssembly's media type. */
export async function compile(module: string): Promise<WebAssembly.Module> {
  const response = await fetch(new URL(module, home.url));
  if (!response.ok) throw new Error(`the host answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
