// The first screen: a statement and a logic go in, and a proof or a countermodel comes out.
import { LOGICS } from '../../shared/choices';
import { button, element, withCode } from '../../shared/panel/dom';
import { parseSvg } from '../../shared/panel/picture';
import { copy, run } from './dialogs';
import { messageOf } from './engine';
import { type Asked, LONGEST_STATEMENT, type NamedText, questionLink } from './links';
import { type Answer, Prover } from './prover';
import { symbolRow } from './symbols';

const EXAMPLE = '□(p → q) → (□p → □q)';
const OTHER = '';
const AS_TYPED = { type: 'text', autocomplete: 'off', autocapitalize: 'off', autocorrect: 'off', spellcheck: 'false' };

export class FirstScreen {
  readonly root = element('section', { class: 'card first-screen', 'aria-label': 'Prove a statement' });
  private readonly statement = element('input', { ...AS_TYPED, id: 'statement', placeholder: EXAMPLE, enterkeyhint: 'go' });
  private readonly logic = element('select', { 'aria-label': 'Logic' },
    ...Object.entries(LOGICS).map(([name, frames]) => element('option', { value: name }, `${name}: ${frames}`)),
    element('option', { value: OTHER }, 'Other, or one for each agent…'));
  private readonly otherLogic = element('input', { ...AS_TYPED, 'aria-label': 'Other logic', value: 'S5(a), KD45(b)', hidden: '' });
  private readonly outcome = element('p', { class: 'outcome', role: 'status' });
  private readonly details = element('div', { class: 'details' });
  private readonly prover = new Prover((why) => { this.say('rejected', `${why} Press Enter to try again.`); });

  /** `open` puts a document into the editor. */
  constructor(private readonly open: (document: NamedText) => void) {
    const form = element('form', {},
      element('label', { for: 'statement' }, 'Is it valid?'),
      this.statement,
      symbolRow('Symbols for the statement', (symbol) => { this.insert(symbol); }),
      element('div', { class: 'row' },
        this.logic,
        this.otherLogic,
        element('button', { class: 'primary' }, 'Prove'),
        button({}, 'Do it myself', () => { this.attempt((asked) => this.setExercise(asked)); })),
      element('p', { class: 'help' }, ...withCode('You can also type `box` `dia` `~` `&` `|` `->` `<->`, or LaTeX. Premises go before `|-`.')));
    this.root.append(form, this.outcome, this.details);

    form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.attempt((asked) => this.prove(asked));
    });
    this.logic.addEventListener('change', () => { this.otherLogic.hidden = this.logic.value !== OTHER; });
    this.root.addEventListener('keydown', ({ key }) => {
      if (key === 'Escape' && this.outcome.classList.contains('working')) this.stop();
    });
  }

  focus(): void {
    this.statement.focus();
  }

  /** Answers a link's question. */
  ask({ statement, logic }: Asked): void {
    // The box holds one line, and would run the words of several together.
    this.statement.value = statement.replace(/[\r\n]+/g, ' ');
    const isListed = Object.hasOwn(LOGICS, logic);
    this.logic.value = isListed ? logic : OTHER;
    this.otherLogic.hidden = isListed;
    if (!isListed) this.otherLogic.value = logic;
    if (statement.trim() !== '') this.attempt((asked) => this.prove(asked));
  }

  private insert(symbol: string): void {
    const { statement } = this;
    statement.setRangeText(symbol, statement.selectionStart ?? 0, statement.selectionEnd ?? 0, 'end');
    statement.focus();
  }

  /** Does `work` on what the form holds, and shows why it is refused, if it is. */
  private attempt(work: (asked: Asked) => Promise<void>): void {
    if (this.statement.value.trim() === '') this.statement.value = EXAMPLE;
    const asked = { statement: this.statement.value, logic: this.logic.value === OTHER ? this.otherLogic.value : this.logic.value };
    if (asked.statement.length > LONGEST_STATEMENT) {
      this.prover.stop();
      this.say('rejected', `This statement is too long for the box, which takes ${LONGEST_STATEMENT.toLocaleString('en')} characters.`);
      return;
    }
    work(asked).catch((error: unknown) => { this.say('rejected', messageOf(error)); });
  }

  private async prove(asked: Asked): Promise<void> {
    history.replaceState(null, '', questionLink(asked));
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
    if (text) this.open({ name: 'exercise.tableau', text });
  }

  private show(asked: Asked, { proved, tree }: Answer): void {
    const text = proved.certificate;
    if (!text || tree?.verdict !== 'certified') {
      this.say('unknown', proved.message ?? 'The answer is too large to be checked here.');
      return;
    }
    const isValid = proved.verdict === 'valid';
    const source = isValid ? tree.nodes.length > 0 && tree.svg : tree.countermodel;
    const picture = source && parseSvg(source);
    const undrawn = `This ${isValid ? 'proof' : 'model'} is too large to draw. You can read it in the editor.`;
    const caption = isValid ? tree.caption : 'The statement is false at the first world of this model.';
    this.say(isValid ? 'certified' : 'refuted', `${isValid ? 'Valid' : 'Not valid'}: ${tree.summary ?? ''}`,
      element('p', { class: 'read-as' }, 'Read as ', element('code', {}, proved.read_as ?? '')),
      ...(proved.warnings ?? []).map((warning) => element('p', { class: 'warning' }, ...withCode(warning))),
      picture ? element('div', { class: 'proof-picture', tabindex: '0', role: 'group', 'aria-label': 'Picture' }, picture) : '',
      element('p', { class: 'help' }, picture ? caption : undrawn),
      element('div', { class: 'row' },
        button({}, 'Open in the editor', () => { this.open({ name: isValid ? 'proof.tableau' : 'countermodel.tableau', text }); }),
        button({}, 'Copy a link', () => { run(copy('the link', questionLink(asked))); })));
  }

  private say(tone: string, outcome: string, ...details: (HTMLElement | string)[]): void {
    this.outcome.className = `outcome ${tone}`;
    this.outcome.replaceChildren(...withCode(outcome.trim()));
    this.details.replaceChildren(...details);
  }
}
