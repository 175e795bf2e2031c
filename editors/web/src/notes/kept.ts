// One block's answer in the browser's storage. It goes by the exercise's name, so it outlives a change to the notes.

interface Stored {
  /** The block as it was when the answer was begun. */
  question: string;
  text: string;
}

export class KeptAnswer {
  /** Whether the last text was stored. */
  isSafe = true;
  private readonly key: string;
  private begunWith: string;

  /** `taken` has the names of the blocks above. */
  constructor(private readonly question: string, taken: Set<string>) {
    let name = /^exercise\s+("[^"]*"|[^\s:]+)/m.exec(question)?.[1] ?? question;
    while (taken.has(name)) name += '+';
    taken.add(name);
    this.key = `modalcert-notes:${location.pathname}:${name}`;
    this.begunWith = this.stored()?.question ?? question;
  }

  get isOutdated(): boolean {
    return this.begunWith !== this.question;
  }

  read(): string {
    return this.stored()?.text ?? this.question;
  }

  /** Gives the question as the notes now have it. */
  renew(): string {
    return (this.begunWith = this.question);
  }

  write(text: string): void {
    try {
      if (text === this.question) localStorage.removeItem(this.key);
      else localStorage.setItem(this.key, JSON.stringify({ question: this.begunWith, text } satisfies Stored));
      this.isSafe = true;
    } catch {
      this.isSafe = false;
    }
  }

  onChangeElsewhere(follow: (text: string) => void): void {
    addEventListener('storage', ({ key }) => {
      if (key !== this.key) return;
      this.begunWith = this.stored()?.question ?? this.question;
      follow(this.read());
    });
  }

  private stored(): Stored | undefined {
    try {
      const { question, text } = JSON.parse(localStorage.getItem(this.key) ?? '{}') as Partial<Stored>;
      return typeof question === 'string' && typeof text === 'string' ? { question, text } : undefined;
    } catch {
      return undefined;
    }
  }
}
