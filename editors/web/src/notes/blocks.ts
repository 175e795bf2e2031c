// Turns each block of someone's course notes into an editor with its panel. All share one engine.
import { undo } from '@codemirror/commands';
import { button, element } from '../../../shared/panel/dom';
import panelStyle from '../../../shared/panel/panel.css';
import { Advice } from '../advice';
import { setStage } from '../dialogs';
import { Editor } from '../editor/editor';
import { SharedEngine } from '../editor/session';
import { saveFile } from '../files';
import { home } from '../home';
import pageStyle from '../page.css';
import { PanelHost } from '../panel-host';
import { symbolRow } from '../symbols';
import blockStyle from './blocks.css';
import { KeptAnswer } from './kept';

const style = new CSSStyleSheet();
style.replaceSync([panelStyle, pageStyle, blockStyle].join('\n'));

export function bringToLife(texts: HTMLElement[]): void {
  home.url = import.meta.url;
  const [engine, taken] = [new SharedEngine(), new Set<string>()];
  const blocks = texts.map((text) => {
    const block = new Block(new KeptAnswer(`${text.textContent.trimEnd()}\n`, taken), engine);
    text.replaceWith(block.host);
    return block;
  });
  const save = button({ class: 'primary' }, 'Save all answers as a file', () => {
    const page = decodeURIComponent(location.pathname).split('/').at(-1)?.replace(/\.html?$/, '') ?? '';
    saveFile({ name: `${page === '' ? 'notes' : page}-answers.tableau`, text: blocks.map((block) => `${block.text.trimEnd()}\n`).join('\n') });
  });
  const stage = element('div', { class: 'row hand-in' }, save,
    element('span', { class: 'help' }, 'Your answers are kept in this browser. Hand in the file that this saves.'));
  blocks.at(-1)?.host.after(apart(stage));
  setStage(stage);
}

/** Neither its style nor that of the notes reaches the other. */
function apart(content: HTMLElement): HTMLElement {
  const host = element('div', { class: 'modalcert-live' });
  const shadow = host.attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [style];
  shadow.append(content);
  return host;
}

class Block {
  readonly host: HTMLElement;
  private readonly editor: Editor;
  private readonly warning = element('p', { class: 'warning', role: 'alert' });

  constructor(private readonly kept: KeptAnswer, engine: SharedEngine) {
    const editor = this.editor = new Editor(engine);
    const { view } = editor;
    const symbols = symbolRow('Symbols for the answer', (symbol) => {
      view.dispatch(view.state.replaceSelection(symbol), { userEvent: 'input.type' });
      view.focus();
    });
    const edits = element('div', { class: 'row edits' },
      button({}, 'Undo', () => undo(view)),
      button({}, 'Start again', () => { this.startAgain(); }));
    const writing = element('div', { class: 'writing' }, editor.root, new Advice(editor).root);
    const split = element('div', { class: 'split' }, edits, symbols, writing, new PanelHost(editor).root);
    this.host = apart(element('section', { class: 'card workbench block', 'aria-label': 'Exercise' }, this.warning, split));
    // Some notes turn the page on an arrow or a letter.
    this.host.addEventListener('keydown', (event) => { event.stopPropagation(); });

    editor.open({ name: 'answer.tableau', text: kept.read() });
    view.dispatch({ selection: { anchor: view.state.doc.length } });
    editor.on(['edited'], () => {
      kept.write(this.text);
      this.showWarning();
    });
    kept.onChangeElsewhere((text) => { editor.become(text); });
    this.showWarning();
  }

  get text(): string {
    return this.editor.document.text;
  }

  /** One undo brings the answer back. */
  private startAgain(): void {
    const { view } = this.editor;
    const insert = this.kept.renew();
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection: { anchor: insert.length }, userEvent: 'action' });
    view.focus();
  }

  private showWarning(): void {
    const { isSafe, isOutdated } = this.kept;
    if (!isSafe) this.warning.textContent = 'This browser cannot keep your answer, as its storage is full or turned off. Save it as a file.';
    else if (isOutdated) this.warning.textContent = 'This exercise has changed since you began it. “Start again” shows the new one.';
    this.warning.hidden = isSafe && !isOutdated;
  }
}
