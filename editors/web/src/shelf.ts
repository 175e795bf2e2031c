// The user's documents, which the browser keeps. Each has a key of its own, so that tabs do not overwrite each other.
import type { NamedText } from './links';

const PREFIX = 'modalcert/document/';
/** Beside each document: the fingerprints of the link that it came from, and of its last copy outside the browser. */
const NOTES = { link: 'modalcert/link/', copy: 'modalcert/copy/' };
const CURRENT = 'modalcert/current';
/** The old and the new name of the document that was last renamed, for other tabs. */
const RENAMED = 'modalcert/renamed';
const LONGEST_STEM = 60;

export class Shelf {
  /** Texts that the browser would not keep. They last as long as the tab. */
  private readonly unkept = new Map<string, string>();
  private hasAskedToPersist = false;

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
    return this.unkept.get(name) ?? stored(PREFIX + name);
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
    const asEdited = text.replace(/\r\n?/g, '\n');
    for (let number = 1; ; number++) {
      const free = numbered(name, number);
      if ((this.read(free) ?? asEdited) !== asEdited) continue;
      this.write({ name: free, text: asEdited });
      return free;
    }
  }

  /** Takes a document away, and gives what puts it back, under its own name or another. */
  private remove(name: string): (as?: string) => string {
    const [text, notes] = [this.read(name) ?? '', Object.values(NOTES).map((kind) => [kind, stored(kind + name)] as const)];
    this.unkept.delete(name);
    attempt(() => { for (const kind of [PREFIX, ...Object.values(NOTES)]) localStorage.removeItem(kind + name); });
    return (as = name) => {
      const restored = this.add({ name: as, text });
      attempt(() => { for (const [kind, note] of notes) if (note) localStorage.setItem(kind + restored, note); });
      return restored;
    };
  }

  /** Gives the name that the document has now. Throws an error for the user if that is taken. */
  rename(name: string, wanted: string): string {
    const plain = numbered(wanted, 1);
    if (plain === name) return name;
    if (this.read(plain) !== undefined) throw new Error(`There is a document called ${plain} already.`);
    attempt(() => { localStorage.setItem(RENAMED, `${name}/${plain}`); });
    return this.remove(name)(plain);
  }

  /** What another tab has just called the document that was `name`. No name has a slash. */
  newName(name: string): string | undefined {
    const [before, after] = stored(RENAMED)?.split('/') ?? [];
    return before === name ? after : undefined;
  }

  /** As `remove`, but other tabs will not take it for a renaming. */
  delete(name: string): () => string {
    attempt(() => { localStorage.removeItem(RENAMED); });
    return this.remove(name);
  }

  /** Remembers that `text` is what the document's link held, or is now in a file or a link too. */
  note(kind: keyof typeof NOTES, { name, text }: NamedText): void {
    attempt(() => { localStorage.setItem(NOTES[kind] + name, fingerprint(text)); });
  }

  /** The document that came from a link with this text, and has been worked on since. */
  answerTo(text: string): string | undefined {
    const link = fingerprint(text);
    return this.names().find((name) => stored(NOTES.link + name) === link && fingerprint(this.read(name) ?? '') !== link);
  }

  /** Whether the text would be gone with the browser's storage. */
  isOnlyHere({ name, text }: NamedText): boolean {
    return text.trim() !== '' && stored(NOTES.copy + name) !== fingerprint(text);
  }

  /** A browser may otherwise clear the storage of a site that it has not seen for a while: Safari after seven days. */
  askToPersist(): void {
    if (this.hasAskedToPersist) return;
    this.hasAskedToPersist = true;
    void attempt(() => navigator.storage.persist().catch(() => false));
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

/** A plain form of `name`, which from the second on has its `number`. */
function numbered(name: string, number: number): string {
  const [, stem = '', extension = '.tableau'] = /^(.*?)(\.(?:tableau|mcert|mod))?$/is.exec(name) ?? [];
  const plain = stem.replace(/[^\p{L}\p{N} ._-]+/gu, '_').slice(0, LONGEST_STEM).replace(/\p{Surrogate}$/u, '') || 'proof';
  return `${plain}${number === 1 ? '' : `-${number}`}${extension.toLowerCase()}`;
}

/** The length and an FNV-1a hash, whatever the line ends. The browser's own digests need HTTPS. */
function fingerprint(written: string): string {
  const text = written.replace(/\r\n?/g, '\n');
  let hash = 0x811c9dc5;
  for (let place = 0; place < text.length; place++) hash = Math.imul(hash ^ text.charCodeAt(place), 0x01000193);
  return `${text.length}/${hash}`;
}

function stored(key: string): string | undefined {
  return attempt(() => localStorage.getItem(key)) ?? undefined;
}

/** Storage may be full, or forbidden. */
function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
