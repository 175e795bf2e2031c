// The user's documents, which the browser keeps. Each has a key of its own, so that tabs do not overwrite each other.
import type { NamedText } from './links';

const PREFIX = 'modalcert/document/';
const CURRENT = 'modalcert/current';
const LONGEST_STEM = 60;

export class Shelf {
  /** Texts that the browser would not keep. They last as long as the tab. */
  private readonly unkept = new Map<string, string>();

  /** `onChange` is called when another tab changes or deletes a document. */
  constructor(onChange: (name: string, text: string | undefined) => void) {
    addEventListener('storage', ({ key }) => {
      if (!key?.startsWith(PREFIX)) return;
      const name = key.slice(PREFIX.length);
      onChange(name, this.read(name));
    });
    addEventListener('beforeunload', (event) => {
      if (this.unkept.size > 0) event.preventDefault();
    });
  }

  names(): string[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    const kept = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    return [...new Set([...kept, ...this.unkept.keys()])].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  }

  read(name: string): string | undefined {
    return this.unkept.get(name) ?? attempt(() => localStorage.getItem(PREFIX + name)) ?? undefined;
  }

  isKept(name: string): boolean {
    return !this.unkept.has(name);
  }

  write({ name, text }: NamedText): void {
    this.unkept.set(name, text);
    attempt(() => {
      localStorage.setItem(PREFIX + name, text);
      this.unkept.delete(name);
    });
  }

  /** Puts the text beside the others, never over one, and gives the name that it has there. */
  add({ name, text }: NamedText): string {
    const [, stem = '', extension = '.tableau'] = /^(.*?)(\.(?:tableau|mcert|mod))?$/is.exec(name) ?? [];
    const plain = stem.replace(/[^\p{L}\p{N} ._-]+/gu, '_').slice(0, LONGEST_STEM).replace(/\p{Surrogate}$/u, '') || 'proof';
    const asEdited = text.replace(/\r\n?/g, '\n');
    for (let number = 1; ; number++) {
      const free = `${plain}${number === 1 ? '' : `-${number}`}${extension.toLowerCase()}`;
      if ((this.read(free) ?? asEdited) !== asEdited) continue;
      this.write({ name: free, text: asEdited });
      return free;
    }
  }

  remove(name: string): void {
    this.unkept.delete(name);
    attempt(() => { localStorage.removeItem(PREFIX + name); });
  }

  /** The document that this tab had open, or else the one that any tab opened last. */
  current(): string | undefined {
    const wanted = attempt(() => [sessionStorage.getItem(CURRENT), localStorage.getItem(CURRENT)]) ?? [];
    return [...wanted, ...this.names()].find((name): name is string => name !== null && this.read(name) !== undefined);
  }

  setCurrent(name: string): void {
    attempt(() => {
      sessionStorage.setItem(CURRENT, name);
      localStorage.setItem(CURRENT, name);
    });
  }
}

/** Storage may be full, or forbidden. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
