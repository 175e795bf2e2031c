// The editor with its tools and its panel, and the choice of the document that it shows.
import { redo, undo } from '@codemirror/commands';
import { button, element } from '../../shared/panel/dom';
import { Advice } from './advice';
import { copy, nameBox, pick, run, tell } from './dialogs';
import { Editor } from './editor/editor';
import { EXAMPLES, FIRST } from './examples';
import { readFile, saveFile } from './files';
import { keysHelp } from './keys';
import { documentLink, type NamedText } from './links';
import { PanelHost } from './panel-host';
import { Shelf } from './shelf';
import { symbolRow } from './symbols';

const BLANK: Record<string, string> = { 'Tableau document': 'proof.tableau', 'Certificate in Checkers’ language': 'certificate.mcert' };

const EXTENSION = /\.(?:tableau|mcert|mod)$/i;

export class Workbench {
  readonly root = element('section', { class: 'card workbench', 'aria-label': 'Editor' });
  private readonly editor = new Editor();
  private readonly advice = new Advice(this.editor);
  private readonly host = new PanelHost(this.editor);
  private readonly shelf = new Shelf((name, text) => { this.followOtherTab(name, text); });
  private readonly documents = element('select', { 'aria-label': 'Your documents' });
  private readonly unkept = element('p', { class: 'warning', role: 'alert', hidden: '' },
    'This browser cannot keep the text, as its storage is full or turned off. Save it as a file.');
  private readonly onlyHere = element('p', { class: 'help only-here' });
  private isFollowing = false;

  constructor() {
    const { editor } = this;
    const { view } = editor;
    const symbols = symbolRow('Symbols for the document', (symbol) => {
      view.dispatch(view.state.replaceSelection(symbol), { userEvent: 'input.type' });
      view.focus();
    });
    const edits = element('div', { class: 'row edits' },
      button({}, 'Undo', () => undo(view)),
      button({}, 'Redo', () => redo(view)),
      button({}, 'Fix or rewrite', () => { run(this.advice.pickAction()); }));
    this.root.append(
      this.documentTools(),
      this.unkept,
      element('div', { class: 'split' }, edits, symbols, element('div', { class: 'writing' }, editor.root, this.advice.root), this.host.root),
      this.onlyHere,
      element('p', { class: 'help keys' }, keysHelp()));

    editor.on(['edited'], () => { this.keep(); });
    this.documents.addEventListener('change', () => { this.show(this.documents.value); });
    this.root.addEventListener('keydown', (event) => { this.press(event); });
    // Wherever the focus is, the user means the document and not the web page.
    addEventListener('keydown', (event) => {
      if (!isCommand(event) || event.key.toLowerCase() !== 's') return;
      event.preventDefault();
      this.save();
    });
  }

  /** Shows the document of the last visit. */
  restore(): void {
    this.show(this.shelf.current() ?? this.shelve(FIRST));
  }

  /** Shows a new document, and leaves the others as they are. */
  open(document: NamedText): void {
    const { view } = this.editor;
    this.showAndFocus(this.shelve(document));
    // Blank space at the end is where the author is to go on.
    if (document.text.endsWith(' ')) view.dispatch({ selection: { anchor: view.state.doc.length } });
  }

  /** Shows a new exercise. On a narrow screen, its moves are in the panel below the text. */
  openExercise(document: NamedText): void {
    this.open(document);
    // The moves on offer are those of the cursor's line.
    this.editor.view.dispatch({ selection: { anchor: document.text.trimEnd().length } });
    if (this.host.root.offsetTop <= this.editor.root.offsetTop) return;
    this.editor.view.contentDOM.blur();
    this.host.root.scrollIntoView();
  }

  /** Shows the document of a link, or the user's own work on it if there is any. */
  openLinked(document: NamedText): void {
    const openFresh = (): void => {
      this.open(document);
      this.shelf.note('link', this.editor.document);
    };
    const answered = this.shelf.answerTo(document.text);
    if (answered === undefined) {
      openFresh();
      return;
    }
    this.showAndFocus(answered);
    tell(`You have opened this link before, so here is your work on it, ${answered}.`, 'news', { label: 'Open a fresh copy', take: openFresh });
  }

  /** Adds a text that can be had again: from a file, a link, the examples or the prover. */
  private shelve(document: NamedText): string {
    const known = this.shelf.names();
    const name = this.shelf.add(document);
    // One's own link, opened once, is not yet a copy that lasts.
    if (!known.includes(name)) this.shelf.note('copy', { name, text: document.text });
    return name;
  }

  private showAndFocus(name: string): void {
    this.show(name);
    this.root.scrollIntoView();
    this.editor.view.focus();
  }

  private save(): void {
    saveFile(this.editor.document);
    this.shelf.note('copy', this.editor.document);
    this.showKeeping();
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
      button({}, 'Save', () => { this.save(); }),
      button({}, 'Share', () => { run(copy('a link to this document', documentLink(this.editor.document))); }),
      button({}, 'Rename', () => { run(this.rename()); }),
      button({}, 'Delete', () => { run(this.remove()); }),
      chooser);
  }

  private async openBlank(): Promise<void> {
    const box = nameBox('');
    box.input.placeholder = 'if you like';
    const usual = BLANK[await pick('New document', Object.keys(BLANK), box.root) ?? ''];
    if (usual) this.open({ name: named(box.input.value, usual), text: '' });
  }

  private async rename(): Promise<void> {
    const { name } = this.editor.file;
    const box = nameBox(name.replace(EXTENSION, ''));
    if (!await pick(`Rename ${name}`, ['Rename'], box.root) || name !== this.editor.file.name) return;
    this.takeName(this.shelf.rename(name, named(box.input.value, name)));
  }

  private takeName(name: string): void {
    this.shelf.setCurrent(name);
    this.editor.rename(name);
    this.listDocuments();
  }

  private async openExample(): Promise<void> {
    const example = EXAMPLES[await pick('Examples', Object.keys(EXAMPLES)) ?? ''];
    if (example) this.open(example);
  }

  private async remove(): Promise<void> {
    const { name } = this.editor.file;
    if (!await pick(`Delete ${name} from this browser?`, ['Delete'])) return;
    const putBack = this.shelf.delete(name);
    this.restore();
    tell(`Deleted ${name}.`, 'news', { label: 'Bring it back', take: () => { this.showAndFocus(putBack()); } });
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
    this.showKeeping();
  }

  private showKeeping(): void {
    const { document } = this.editor;
    this.unkept.hidden = this.shelf.isKept(document.name);
    this.onlyHere.textContent = this.shelf.isOnlyHere(document) ? 'This work exists only in this browser, which may clear it. Save keeps it as a file.' : '';
  }

  private keep(): void {
    if (this.isFollowing) return;
    this.shelf.write(this.editor.document);
    this.shelf.askToPersist();
    this.showKeeping();
  }

  /** Without this, the next key here would overwrite what was written there. */
  private followOtherTab(name: string, text: string | undefined): void {
    const { document } = this.editor;
    const renamed = this.shelf.newName(name);
    if (name === document.name && text === undefined && renamed !== undefined) {
      this.takeName(renamed);
    } else if (name === document.name && text === undefined) {
      this.restore();
      this.editor.view.contentDOM.blur();
      tell(`${name} was deleted in another tab.`, 'news', { label: 'Bring it back', take: () => { this.showAndFocus(this.shelf.add(document)); } });
    } else if (name === document.name && text !== undefined && text !== document.text) {
      this.isFollowing = true;
      this.editor.become(text);
      this.isFollowing = false;
    }
    this.listDocuments();
  }

  private press(event: KeyboardEvent): void {
    if (!isCommand(event)) return;
    const { view } = this.editor;
    const key = event.key.toLowerCase();
    if (key === '.') run(this.advice.pickAction());
    else if (key === 'z') (event.shiftKey ? redo : undo)(view);
    else if (key === 'enter' && event.shiftKey) (view.hasFocus ? this.host.panel : view).focus();
    else return;
    event.preventDefault();
  }
}

/** The name that was `typed`, with the extension of the `usual` one unless it has its own. */
function named(typed: string, usual: string): string {
  if (typed.trim() === '') return usual;
  return EXTENSION.test(typed.trim()) ? typed.trim() : typed.trim() + (EXTENSION.exec(usual)?.[0] ?? '');
}

function isCommand(event: KeyboardEvent): boolean {
  return (event.ctrlKey || event.metaKey) && !event.altKey && !event.defaultPrevented;
}
