// The editor with its tools and its panel, and the choice of the document that it shows.
import { redo, undo } from '@codemirror/commands';
import { button, element } from '../../shared/panel/dom';
import { Advice } from './advice';
import { copy, pick, run, tell } from './dialogs';
import { Editor } from './editor/editor';
import { EXAMPLES, FIRST } from './examples';
import { readFile, saveFile } from './files';
import { documentLink, type NamedText } from './links';
import { PanelHost } from './panel-host';
import { Shelf } from './shelf';
import { symbolRow } from './symbols';

const BLANK: Record<string, string> = { 'Tableau document': 'proof.tableau', 'Certificate in Checkers’ language': 'certificate.mcert' };

const KEYS = 'Ctrl+Space completes · Ctrl+. fixes · Ctrl+I explains · F8 goes to the next error · Ctrl+Shift+Enter goes to the panel and back';

export class Workbench {
  readonly root = element('section', { class: 'card workbench', 'aria-label': 'Editor' });
  private readonly editor = new Editor();
  private readonly advice = new Advice(this.editor);
  private readonly host = new PanelHost(this.editor);
  private readonly shelf = new Shelf((name, text) => { this.followOtherTab(name, text); });
  private readonly documents = element('select', { 'aria-label': 'Your documents' });
  private readonly unkept = element('p', { class: 'warning', role: 'alert', hidden: '' },
    'This browser cannot keep the text, as its storage is full or turned off. Save it as a file.');
  private isFollowing = false;

  constructor() {
    const { editor } = this;
    const { view } = editor;
    const symbols = symbolRow('Symbols for the document', (symbol) => {
      view.dispatch(view.state.replaceSelection(symbol), { userEvent: 'input.type' });
      view.focus();
    });
    const edits = element('div', { class: 'row' },
      symbols,
      button({}, 'Undo', () => undo(view)),
      button({}, 'Redo', () => redo(view)),
      button({}, 'Fix or rewrite', () => { run(this.advice.pickAction()); }));
    this.root.append(
      this.documentTools(),
      this.unkept,
      element('div', { class: 'split' }, element('div', { class: 'writing' }, edits, editor.root, this.advice.root), this.host.root),
      element('p', { class: 'help keys' }, KEYS));

    editor.on(['edited'], () => { this.keep(); });
    this.documents.addEventListener('change', () => { this.show(this.documents.value); });
    this.root.addEventListener('keydown', (event) => { this.press(event); });
  }

  /** Shows the document of the last visit. */
  restore(): void {
    this.show(this.shelf.current() ?? this.shelf.add(FIRST));
  }

  /** Shows a new document, and leaves the others as they are. */
  open(document: NamedText): void {
    const { view } = this.editor;
    this.show(this.shelf.add(document));
    // Blank space at the end is where the author is to go on.
    if (document.text.endsWith(' ')) view.dispatch({ selection: { anchor: view.state.doc.length } });
    this.root.scrollIntoView();
    view.focus();
  }

  private documentTools(): HTMLElement {
    const chooser = element('input', { type: 'file', hidden: '' });
    chooser.addEventListener('change', () => {
      const file = chooser.files?.[0];
      if (file) run(readFile(file).then((document) => { this.open(document); }).finally(() => { chooser.value = ''; }));
    });
    return element('div', { class: 'row documents' },
      this.documents,
      button({}, 'New', () => { run(this.openBlank()); }),
      button({}, 'Examples', () => { run(this.openExample()); }),
      button({}, 'Open a file', () => { chooser.click(); }),
      button({}, 'Save', () => { saveFile(this.editor.document); }),
      button({}, 'Share', () => { run(documentLink(this.editor.document).then((link) => copy('a link to this document', link))); }),
      button({}, 'Delete', () => { run(this.remove()); }),
      chooser);
  }

  private async openBlank(): Promise<void> {
    const name = BLANK[await pick('New document', Object.keys(BLANK)) ?? ''];
    if (name) this.open({ name, text: '' });
  }

  private async openExample(): Promise<void> {
    const example = EXAMPLES[await pick('Examples', Object.keys(EXAMPLES)) ?? ''];
    if (example) this.open(example);
  }

  private async remove(): Promise<void> {
    const { name } = this.editor.file;
    if (!await pick(`Delete ${name} from this browser?`, ['Delete'])) return;
    this.shelf.remove(name);
    this.restore();
    tell(`Deleted ${name}.`);
  }

  private show(name: string): void {
    this.shelf.setCurrent(name);
    this.editor.open({ name, text: this.shelf.read(name) ?? '' });
    this.listDocuments();
  }

  private listDocuments(): void {
    const { name } = this.editor.file;
    this.documents.replaceChildren(...this.shelf.names().map((one) => element('option', { value: one }, one)));
    this.documents.value = name;
    this.unkept.hidden = this.shelf.isKept(name);
  }

  private keep(): void {
    if (this.isFollowing) return;
    this.shelf.write(this.editor.document);
    this.unkept.hidden = this.shelf.isKept(this.editor.file.name);
  }

  /** Without this, the next key here would overwrite what was written there. */
  private followOtherTab(name: string, text: string | undefined): void {
    const { view, document } = this.editor;
    if (name === document.name && text === undefined) {
      this.restore();
    } else if (name === document.name && text !== document.text) {
      this.isFollowing = true;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
      this.isFollowing = false;
    }
    this.listDocuments();
  }

  private press(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.defaultPrevented) return;
    const { view } = this.editor;
    const key = event.key.toLowerCase();
    if (key === 's') saveFile(this.editor.document);
    else if (key === '.') run(this.advice.pickAction());
    else if (key === 'z') (event.shiftKey ? redo : undo)(view);
    else if (key === 'enter' && event.shiftKey) (view.hasFocus ? this.host.panel : view).focus();
    else return;
    event.preventDefault();
  }
}
