// The first screen: a statement and a logic go in, and a proof or a countermodel comes out.
import { LOGICS } from '../../shared/choices';
import { button, element, withCode } from '../../shared/panel/dom';
import type { TypingError } from '../../shared/protocol';
import { answerPicture } from './answer-picture';
import { copy, run } from './dialogs';
import { messageOf } from './engine';
import { exportPicture } from './export';
import { type Asked, LONGEST_STATEMENT, questionLink } from './links';
import { type Answer, Prover } from './prover';
import { AS_TYPED, EXAMPLE, StatementBox } from './statement-box';
import { symbolRow } from './symbols';
import type { Workbench } from './workbench';

const OTHER = '';
/** A list is searched by how its entries start, so `KT` must start one. */
const ALSO_CALLED: Record<string, string> = { T: 'KT' };

export class FirstScreen {
  readonly root = element('section', { class: 'card first-screen', 'aria-label': 'Prove a statement' });
  private readonly box = new StatementBox();
  private readonly statement = this.box.input;
  private readonly logic = element('select', { 'aria-label': 'Logic' },
    ...Object.entries(LOGICS).map(([name, frames]) => element('option', { value: name }, `${ALSO_CALLED[name] ?? name}: ${frames}`)),
    element('option', { value: OTHER }, 'Other, or one for each agent…'));
  private readonly otherLogic = element('input', { ...AS_TYPED, 'aria-label': 'Other logic', value: 'S5(a), KD45(b)', hidden: '' });
  private readonly outcome = element('p', { class: 'outcome', role: 'status' });
  private readonly details = element('div', { class: 'details' });
  private readonly prover = new Prover((why) => { this.say('rejected', `${why} Press Enter to try again.`); });
  /** Until the user or a link has chosen one, a statement may name its own logic. */
  private isLogicChosen = false;

  constructor(private readonly workbench: Pick<Workbench, 'open' | 'openExercise'>) {
    const form = element('form', {},
      element('label', { for: 'statement' }, 'Is it valid?'),
      this.box.root,
      symbolRow('Symbols for the statement', (symbol) => { this.box.insert(symbol); }),
      element('div', { class: 'row' },
        this.logic,
        this.otherLogic,
        element('button', { class: 'primary' }, 'Prove'),
        button({}, 'Do it myself', () => { this.attempt((asked) => this.setExercise(asked)); })),
      element('p', { class: 'help' }, ...withCode('You can also type `box` `dia` `~` `&` `|` `->` `<->`, or LaTeX. Premises go before `|-`.')));
    this.root.append(form, this.outcome, this.details);

    form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.attempt((asked) => this.prove(asked, questionLink(asked) === location.href ? 'replaceState' : 'pushState'));
    });
    this.logic.addEventListener('change', () => {
      this.isLogicChosen = true;
      this.otherLogic.hidden = this.logic.value !== OTHER;
    });
    form.addEventListener('input', () => { this.forget(); });
    this.root.addEventListener('keydown', ({ key }) => {
      if (key === 'Escape' && this.outcome.classList.contains('working')) this.stop();
    });
  }

  focus(): void {
    this.statement.focus();
  }

  /** Answers a link's question. */
  ask({ statement, logic }: Asked): void {
    this.box.set(statement);
    const shown = logic ?? 'K';
    const isListed = Object.hasOwn(LOGICS, shown);
    this.isLogicChosen = logic !== undefined;
    this.logic.value = isListed ? shown : OTHER;
    this.otherLogic.hidden = isListed;
    if (!isListed) this.otherLogic.value = shown;
    if (this.statement.value.trim() !== '') this.attempt((asked) => this.prove(asked, 'replaceState'));
  }

  /** Takes away an answer, or a search, that is not about what the form now holds. */
  forget(): void {
    if (this.outcome.classList.contains('working')) this.prover.stop();
    this.say('', '');
  }

  /** Does `work` on what the form holds, and shows why it is refused, if it is. */
  private attempt(work: (asked: Asked) => Promise<void>): void {
    if (this.statement.value.trim() === '') this.statement.value = EXAMPLE;
    const logic = this.logic.value === OTHER ? this.otherLogic.value : this.logic.value;
    const asked = { statement: this.statement.value, logic: this.isLogicChosen ? logic : undefined };
    if (asked.statement.length > LONGEST_STATEMENT) {
      this.prover.stop();
      this.say('rejected', `This statement is too long for the box, which takes ${LONGEST_STATEMENT.toLocaleString('en')} characters.`);
      return;
    }
    work(asked).catch((error: unknown) => {
      this.say('rejected', messageOf(error));
      const { data } = error as { data?: TypingError | string };
      if (typeof data === 'object') this.box.mark(data);
    });
  }

  /** Each new question is an entry of the browser's history, so that Back leads to the one before. */
  private async prove(asked: Asked, entry: 'pushState' | 'replaceState'): Promise<void> {
    history[entry](null, '', questionLink(asked));
    this.say('working', 'Searching…', element('div', { class: 'row' }, button({}, 'Stop', () => { this.stop(); })));
    const answer = await this.prover.answer(asked);
    if (answer) this.show(asked, answer);
  }

  private stop(): void {
    this.prover.stop();
    this.say('unknown', 'Stopped.');
    this.focus();
  }

  private async setExercise(asked: Asked): Promise<void> {
    // The answer would spoil the exercise, also after a reload.
    history.replaceState(null, '', location.pathname + location.search);
    this.say('', '');
    const text = await this.prover.exercise(asked);
    if (text) this.workbench.openExercise({ name: 'exercise.tableau', text });
  }

  private show(asked: Asked, { proved, tree }: Answer): void {
    const text = proved.certificate;
    if (!text || tree?.verdict !== 'certified') {
      this.say('unknown', proved.message ?? 'The answer is too large to be checked here.');
      return;
    }
    const isValid = proved.verdict === 'valid';
    const name = isValid ? 'proof.tableau' : 'countermodel.tableau';
    this.say(isValid ? 'certified' : 'refuted', `${isValid ? 'Valid' : 'Not valid'}: ${tree.summary ?? ''}`,
      element('p', { class: 'read-as' }, 'Read as ', element('code', {}, proved.read_as ?? '')),
      ...(proved.warnings ?? []).map((warning) => element('p', { class: 'warning' }, ...withCode(warning))),
      answerPicture(tree, (unfolded) => this.prover.draw(text, unfolded)),
      element('div', { class: 'row' },
        button({}, 'Open in the editor', () => { this.workbench.open({ name, text }); }),
        button({}, 'Export', () => { run(exportPicture(name, (format) => this.prover.render(text, format))); }),
        button({}, 'Copy a link', () => { run(copy('the link', Promise.resolve(questionLink(asked)))); })));
  }

  private say(tone: string, outcome: string, ...details: (HTMLElement | string)[]): void {
    this.box.unmark();
    this.outcome.className = `outcome ${tone}`;
    this.outcome.replaceChildren(...withCode(outcome.trim()));
    this.details.replaceChildren(...details);
  }
}
