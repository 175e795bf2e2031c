// The teacher's part of the page: a sheet and the class's files go in, and marks and feedback come out.
import { button, element, withCode } from '../../../shared/panel/dom';
import classroomModule from '../../../wasm/built/classroom_bg.wasm';
import { messageOf } from '../engine';
import { saveFile } from '../files';
import { compile, startWorker } from '../home';
import type { GradedClass, GraderAnswer, GraderTask } from './messages';

const LARGEST_MEBIBYTES = 256;
/** The columns `student` and `id` come before the points. */
const FIRST_EXERCISE = 2;

export class Grading {
  private readonly sheetBox = element('input', { type: 'file' });
  private readonly handInBox = element('input', { type: 'file', multiple: '' });
  private readonly outcome = element('p', { class: 'outcome', role: 'status' });
  private readonly stop = button({ hidden: '' }, 'Stop', () => { this.finish('unknown', 'Stopped before all was graded.'); });
  private readonly results = element('div', { class: 'results' });
  private readonly work = element('section', { class: 'work', 'aria-label': 'Work of the student', tabindex: '-1', hidden: '' });
  private readonly workRoot = this.work.attachShadow({ mode: 'open' });
  readonly root = element('details', { class: 'card grading' },
    element('summary', {}, 'Grade a class'),
    element('p', { class: 'help' }, 'Choose your sheet and the hand-ins, such as a zip from Moodle or Canvas, or drop them here. Nothing leaves this browser.'),
    element('div', { class: 'row' }, element('label', {}, 'Sheet ', this.sheetBox), element('label', {}, 'Hand-ins ', this.handInBox)),
    element('div', { class: 'row' }, this.outcome, this.stop), this.results, this.work);

  private worker: Worker | undefined;

  constructor() {
    for (const box of [this.sheetBox, this.handInBox]) box.addEventListener('change', () => { this.start(); });
    this.root.addEventListener('dragover', (event) => { event.preventDefault(); });
    this.root.addEventListener('drop', (event) => {
      if (event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      this.takeDropped([...event.dataTransfer?.files ?? []]);
    });
  }

  /** A single document is the sheet, if a zip comes with it or there is no sheet yet. */
  private takeDropped(files: File[]): void {
    const documents = files.filter(({ name }) => !/\.zip$/i.test(name));
    const isSheet = documents.length === 1 && (files.length > 1 || !this.sheetBox.files?.length);
    const fill = (box: HTMLInputElement, own: File[]): void => {
      const transfer = new DataTransfer();
      for (const file of own) transfer.items.add(file);
      if (own.length > 0) box.files = transfer.files;
    };
    fill(this.sheetBox, isSheet ? documents : []);
    fill(this.handInBox, files.filter((file) => !isSheet || !documents.includes(file)));
    this.root.open = true;
    this.start();
  }

  private start(): void {
    const [sheet, handIns] = [this.sheetBox.files?.[0], [...this.handInBox.files ?? []]];
    this.results.replaceChildren();
    this.work.hidden = true;
    if (!sheet || handIns.length === 0) {
      this.finish('', sheet ? 'Now choose the hand-ins.' : 'Now choose the sheet.');
      return;
    }
    if ([sheet, ...handIns].reduce((sum, { size }) => sum + size, 0) > LARGEST_MEBIBYTES << 20) {
      this.finish('rejected', `These files have more than ${LARGEST_MEBIBYTES} MiB. Grade them with the command line.`);
      return;
    }
    this.finish('working', 'grading…');
    const worker = this.worker = startWorker(GRADER_SCRIPT);
    const fail = (why: string): void => { if (worker === this.worker) this.finish('rejected', `The grader could not be loaded: ${why}.`); };
    this.stop.hidden = false;
    worker.addEventListener('error', () => { fail('its script did not start'); });
    worker.addEventListener('message', ({ data }: MessageEvent<GraderAnswer>) => {
      if ('refusal' in data) this.finish('rejected', data.refusal);
      else this.show(data.graded, data.feedback);
    });
    compile(classroomModule).then(
      (module) => { worker.postMessage({ module, sheet, handIns } satisfies GraderTask); },
      (error: unknown) => { fail(messageOf(error)); },
    );
  }

  private finish(tone: string, message: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.stop.hidden = true;
    this.outcome.className = `outcome ${tone}`;
    this.outcome.replaceChildren(...withCode(message));
  }

  private show(graded: GradedClass, feedback: Uint8Array<ArrayBuffer>): void {
    const { heading, rows, results, gradebook, pages } = graded;
    this.finish('certified', rows.length === 1 ? '1 student is graded.' : `${rows.length} students are graded.`);
    const row = ([name = '', ...cells]: string[], student: number): HTMLElement => element('tr', {},
      element('th', { scope: 'row' }, button({ class: 'quiet', title: 'Show the work' }, name, () => { this.showWork(pages[student]?.[1] ?? ''); })),
      ...cells.map((cell, column) => {
        const result = results[student]?.[column + 1 - FIRST_EXERCISE];
        return element('td', result ? { class: result, title: result } : {}, cell);
      }));
    const table = element('table', {},
      element('thead', {}, element('tr', {}, ...heading.map((name) => element('th', { scope: 'col' }, name)))),
      element('tbody', {}, ...rows.map(row)));
    this.results.replaceChildren(
      element('div', { class: 'row' },
        button({ class: 'primary' }, 'Save the gradebook', () => { saveFile({ name: 'gradebook.csv', text: gradebook }); }),
        button({}, 'Save the feedback', () => { saveFile({ name: 'feedback.zip', text: feedback }); })),
      element('div', { class: 'marks', tabindex: '0', role: 'region', 'aria-label': 'Marks' }, table));
  }

  /** `html` is the student's page of feedback. The policy of this page allows no frame and no inline style. */
  private showWork(html: string): void {
    const [, css = '', main = ''] = /<style>([^]*?)<\/style>([^]*)/.exec(html) ?? [];
    const style = new CSSStyleSheet();
    style.replaceSync(css);
    this.workRoot.adoptedStyleSheets = [style];
    const content = new DOMParser().parseFromString(main, 'text/html').querySelector('article');
    this.workRoot.replaceChildren(content ?? '');
    this.work.hidden = false;
    this.work.focus();
  }
}
