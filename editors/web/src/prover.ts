// Answers the first screen's questions, with an engine of its own, so that a search never holds up the editor.
import { TABLEAU } from '../../shared/certificate';
import type { PictureFormat, Place, Proved, ProofTree, Question } from '../../shared/protocol';
import { Engine } from './engine';
import type { Asked } from './links';

export interface Answer {
  proved: Proved;
  /** The picture of the certificate, with the verdict of checking that very text. */
  tree: ProofTree | null;
}

export class Prover {
  private engine: Engine | undefined;
  private documents = 0;

  constructor(private readonly onDeath: (why: string) => void) {}

  /** Null if it is stopped. Throws the server's refusal of a bad question. */
  async answer(asked: Asked): Promise<Answer | null> {
    const engine = this.idleEngine();
    let proved = await engine.ask<Proved>('modalcert/prove', questionOf(asked));
    if (proved?.verdict === 'unknown') {
      // The prover that writes lemmas decides more, but not in every logic.
      const first = proved;
      proved = await engine.ask<Proved>('modalcert/prove', { ...questionOf(asked), evidence: 'lemmas' }).catch(() => first);
    }
    const tree = proved?.certificate && engine === this.engine ? await this.draw(proved.certificate, false) : null;
    return proved && engine === this.engine ? { proved, tree } : null;
  }

  /** The question as an exercise, with the first lines of its tableau. */
  async exercise(asked: Asked): Promise<string | undefined> {
    const stated = await this.idleEngine().ask<Proved>('modalcert/prove', { ...questionOf(asked), proof: false });
    return stated?.certificate?.replace(/^theorem/m, 'exercise').replace(/_\n$/, '');
  }

  stop(): void {
    this.engine?.stop();
    this.engine = undefined;
  }

  private idleEngine(): Engine {
    if (this.engine?.hasRequests) this.stop();
    return (this.engine ??= new Engine([], (why) => {
      this.engine = undefined;
      this.onDeath(why);
    }));
  }

  draw(text: string, unfolded: boolean): Promise<ProofTree | null> {
    return this.about(text, async (engine, place) => {
      // Unlike the next request, this one waits for the check however long that takes.
      await engine.ask('modalcert/render', { ...place, format: 'text' });
      return engine.ask<ProofTree>('modalcert/proofTree', { ...place, unfolded });
    });
  }

  render(text: string, format: PictureFormat): Promise<string | null> {
    return this.about(text, (engine, place) => engine.ask<string>('modalcert/render', { ...place, format }));
  }

  private async about<Result>(text: string, ask: (engine: Engine, place: Place) => Promise<Result>): Promise<Result> {
    const [engine, uri] = [this.engine ?? this.idleEngine(), `untitled:answer-${++this.documents}.tableau`];
    engine.client.notification('textDocument/didOpen', { textDocument: { uri, languageId: TABLEAU, version: 0, text } });
    const result = await ask(engine, { textDocument: { uri }, position: { line: 0, character: 0 } });
    engine.client.didClose(uri);
    return result;
  }
}

function questionOf({ statement, logic }: Asked): Question {
  return { formula: statement, logic, evidence: 'tableau', notation: 'prefixes', proof: true, locate: true };
}
