// Under the editor: the verdict, the fault nearest to the cursor, and its quick fixes.
// They are there for all to see, since a finger cannot hover.
import type { CodeAction, Diagnostic } from 'vscode-languageserver-protocol';
import { reportsSpecification } from '../../shared/certificate';
import type { Range } from '../../shared/lsp';
import { button, element, withCode } from '../../shared/panel/dom';
import { nameOf, nearestTo } from '../../shared/views';
import { pick, run, tell } from './dialogs';
import type { Editor } from './editor/editor';
import { isUnfinished, severityOf } from './editor/marks';
import { rangeOf } from './editor/positions';

/** Trying the fixes takes the engine's time, so that waits for a pause in the typing. */
const PAUSE_MILLISECONDS = 300;

export class Advice {
  private readonly verdict = element('span', { role: 'status' });
  private readonly stop = button({}, 'Stop', () => { this.control('stop'); });
  private readonly resume = button({}, 'Check again', () => { this.control('restart'); });
  private readonly problem = element('div', { class: 'problem' });
  private readonly fixes = element('div', { class: 'row fixes', role: 'group', 'aria-label': 'Quick fixes' });
  readonly root = element('div', { class: 'advice' }, element('div', { class: 'row' }, this.verdict, this.stop, this.resume), this.problem, this.fixes);
  private shown: Diagnostic | undefined;
  private timer: number | undefined;

  constructor(private readonly editor: Editor) {
    editor.on(['status', 'pace'], () => { this.showVerdict(); });
    editor.on(['opened', 'diagnosed', 'moved'], () => { this.showProblem(); });
    editor.on(['edited'], () => { this.dropFixes(); });
  }

  /** Asks which of all the fixes and refactorings at the cursor to make. */
  async pickAction(): Promise<void> {
    const { doc, selection } = this.editor.view.state;
    const actions = await this.actions(rangeOf(doc, selection.main.from, selection.main.to));
    if (this.editor.view.state.doc !== doc) return;
    if (actions.length === 0) {
      tell('There is nothing to fix or rewrite at the cursor.');
      return;
    }
    const picked = await pick('Fix or rewrite', actions.map(({ title }) => title));
    const action = actions.find(({ title }) => title === picked);
    if (action && this.editor.view.state.doc === doc) await this.make(action);
  }

  private control(command: 'stop' | 'restart'): void {
    this.editor.session[command]();
    this.editor.view.focus();
  }

  private showVerdict(): void {
    const { status, trouble, isSlow } = this.editor.session;
    const show = (tone: string, text: string): void => {
      this.verdict.className = `outcome ${tone}`;
      this.verdict.textContent = text;
    };
    if (trouble) show('unknown', trouble);
    else if (isSlow) show('working', 'working…');
    else if (!status) show('', 'checking');
    else if (reportsSpecification(status)) show('', 'specification: no problem to check yet');
    else if (!status.verdict) show('', 'nothing to check yet');
    else show(status.unfinished ? 'unfinished' : status.verdict, status.summary);
    this.stop.hidden = !isSlow;
    this.resume.hidden = !trouble;
  }

  private showProblem(): void {
    const { editor } = this;
    const faults = editor.diagnostics.filter((diagnostic) => !isUnfinished(diagnostic) && severityOf(diagnostic) !== 'hint');
    const errors = faults.filter((fault) => severityOf(fault) === 'error');
    const nearest = nearestTo(editor.cursor, errors.length > 0 ? errors : faults);
    if (nearest && nearest === this.shown) return;
    this.shown = nearest;
    this.dropFixes();
    this.problem.replaceChildren();
    if (!nearest) return;

    const place = button({ class: 'quiet', title: 'Go there' }, nameOf(nearest.range.start), () => {
      editor.moveCursor(nearest.range.start);
      editor.view.focus();
    });
    this.problem.append(element('p', { class: severityOf(nearest) }, place, ': ', ...withCode(nearest.message)));
    this.timer = window.setTimeout(() => { run(this.offerFixes(nearest)); }, PAUSE_MILLISECONDS);
  }

  private dropFixes(): void {
    clearTimeout(this.timer);
    this.fixes.replaceChildren();
  }

  private async offerFixes(diagnostic: Diagnostic): Promise<void> {
    const fixes = await this.actions(diagnostic.range, ['quickfix']);
    if (diagnostic !== this.shown || !this.editor.diagnostics.includes(diagnostic)) return;
    this.fixes.replaceChildren(...fixes.map((fix) => button({}, withCode(fix.title), () => { run(this.make(fix)); })));
  }

  private async actions(range: Range, only?: string[]): Promise<CodeAction[]> {
    const { session, file } = this.editor;
    const params = { textDocument: { uri: file.uri }, range, context: { diagnostics: [], only } };
    return await session.ask<CodeAction[]>('textDocument/codeAction', params) ?? [];
  }

  private async make(action: CodeAction): Promise<void> {
    const { editor } = this;
    const text = editor.view.state.doc;
    const resolved = action.edit ? action : await editor.session.ask<CodeAction>('codeAction/resolve', action);
    const edits = resolved?.edit?.changes?.[editor.file.uri];
    if (!edits || editor.view.state.doc !== text) return;
    editor.apply(edits);
    editor.view.focus();
  }
}
