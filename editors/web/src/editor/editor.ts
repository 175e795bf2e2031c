// The editor: CodeMirror, with one document at a time, joined to the language server.
import { defaultKeymap, history, historyField, historyKeymap, indentWithTab } from '@codemirror/commands';
import { lintKeymap } from '@codemirror/lint';
import { formatKeymap, hoverTooltips, jumpToDefinitionKeymap, renameKeymap } from '@codemirror/lsp-client';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension, Transaction } from '@codemirror/state';
import {
  closeHoverTooltips, EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder,
  type ViewUpdate,
} from '@codemirror/view';
import type { Diagnostic } from 'vscode-languageserver-protocol';
import { CHECKERS, TABLEAU } from '../../../shared/certificate';
import type { Position, TextEdit } from '../../../shared/lsp';
import { element } from '../../../shared/panel/dom';
import { run } from '../dialogs';
import type { NamedText } from '../links';
import { colours, paint } from './colours';
import { completion } from './completion';
import { goToMark, showHover, showMarks } from './marks';
import { changesOf, offsetOf, positionOf } from './positions';
import { Session, SharedEngine } from './session';
import { theme } from './theme';
import { endLine, followTyping } from './typing';

export type EditorEvent = 'opened' | 'edited' | 'moved' | 'diagnosed' | 'status' | 'pace';

/** A document, for as long as it is open. */
export interface OpenFile {
  name: string;
  /** No two openings share one, so that no late answer is taken for the next document's. */
  uri: string;
  isTableau: boolean;
}

let openings = 0;

export class Editor {
  readonly root = element('div', { class: 'editor' });
  // In a shadow root, CodeMirror styles itself without the inline style sheet that the page's policy forbids.
  readonly view = new EditorView({ parent: this.root.attachShadow({ mode: 'open' }) });
  file: OpenFile = { name: '', uri: '', isTableau: true };
  /** Those of the present text. */
  diagnostics: Diagnostic[] = [];
  readonly session: Session;

  private readonly connection = new Compartment();
  private readonly listeners: [EditorEvent[], () => void][] = [];
  /** By name: each document that has been open, with its cursor and what can be undone. */
  private readonly left = new Map<string, EditorState>();

  constructor(engine = new SharedEngine()) {
    this.session = new Session(engine, {
      uri: () => this.file.uri,
      engineChanged: () => { this.view.dispatch({ effects: this.connection.reconfigure(this.connected()) }); },
      diagnosed: (diagnostics) => { this.takeDiagnostics(diagnostics); },
      statusChanged: () => { this.emit('status'); },
      paceChanged: () => { this.emit('pace'); },
    });
  }

  on(events: EditorEvent[], listener: () => void): void {
    this.listeners.push([events, listener]);
  }

  get document(): NamedText {
    return { name: this.file.name, text: this.view.state.doc.toString() };
  }

  get cursor(): Position {
    return positionOf(this.view.state.doc, this.view.state.selection.main.head);
  }

  open({ name, text }: NamedText): void {
    this.left.set(this.file.name, this.view.state);
    this.file = { name, uri: `untitled:${++openings}/${encodeURIComponent(name)}`, isTableau: name.endsWith('.tableau') };
    this.diagnostics = [];
    const [earlier, config, fields] = [this.left.get(name), { extensions: this.extensions() }, { history: historyField }];
    const isUnchanged = earlier?.doc.toString() === text;
    this.view.setState(isUnchanged ? EditorState.fromJSON(earlier.toJSON(fields), config, fields) : EditorState.create({ doc: text, ...config }));
    this.session.textChanged();
    this.emit('opened');
  }

  /** Gives the open document another name. It keeps its cursor, and what can be undone. */
  rename(name: string): void {
    this.file = { ...this.file, name };
    this.open(this.document);
  }

  /** Takes over a text that was edited elsewhere. Only what differs changes, so the selection and undo keep their places. */
  become(text: string): void {
    const old = this.view.state.doc.toString();
    const shorter = Math.min(old.length, text.length);
    let [before, after] = [0, 0];
    while (before < shorter && old[before] === text[before]) before++;
    while (before + after < shorter && old.at(-1 - after) === text.at(-1 - after)) after++;
    const changes = { from: before, to: old.length - after, insert: text.slice(before, text.length - after) };
    const { from, to, head } = this.view.state.selection.main;
    // A selection that the change reaches would come to hold the other tab's work, for the next key to replace.
    const isReached = changes.from < to && changes.to > from;
    const selection = isReached ? { anchor: Math.min(head, before) } : undefined;
    this.view.dispatch({ changes, selection, annotations: Transaction.addToHistory.of(false) });
  }

  /** One undo takes the edits back. */
  apply(edits: TextEdit[]): void {
    this.view.dispatch({ changes: changesOf(this.view.state, edits), userEvent: 'action' });
  }

  /** Scrolls the editor alone, since on a phone the user may be looking at the panel below it. */
  moveCursor(position: Position): void {
    const { view } = this;
    const anchor = offsetOf(view.state.doc, position);
    view.dispatch({ selection: { anchor } });
    const [line, box] = [view.lineBlockAt(anchor), view.scrollDOM];
    const isInView = box.scrollTop <= line.top && line.bottom + line.height <= box.scrollTop + box.clientHeight;
    if (!isInView) box.scrollTop = line.top - box.clientHeight / 2;
  }

  private extensions(): Extension {
    const { isTableau, uri } = this.file;
    return [
      theme, colours, lineNumbers(), highlightActiveLine(), highlightSpecialChars(), history(), hoverTooltips(), completion(this.session),
      placeholder(isTableau ? 'theorem t in S4: box p -> box box p' : 'modalProblem "name" (++ p !! -- p) …'),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Document' }),
      EditorState.languageData.of(() => [{ commentTokens: { line: '%' } }]),
      keymap.of([
        { key: 'Enter', run: endLine, shift: endLine },
        { key: 'Mod-i', run: showHover, preventDefault: true },
        { key: 'F8', run: (view) => goToMark(view, 1), shift: (view) => goToMark(view, -1) },
        { key: 'Escape', run: hideHover },
        indentWithTab, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap, ...formatKeymap, ...renameKeymap, ...jumpToDefinitionKeymap,
      ]),
      this.connection.of(this.connected()),
      // This comes first, so that the session knows of an edit before it is asked about it.
      EditorView.updateListener.of((update) => { this.follow(update); }),
      isTableau ? followTyping(this.session, uri) : [],
    ];
  }

  private connected(): Extension {
    return this.session.engine?.client.plugin(this.file.uri, this.file.isTableau ? TABLEAU : CHECKERS) ?? [];
  }

  private follow({ docChanged, selectionSet, viewportChanged }: ViewUpdate): void {
    if (docChanged) {
      this.diagnostics = [];
      this.session.textChanged();
      this.emit('edited');
    } else if (selectionSet) {
      this.emit('moved');
    } else if (viewportChanged) {
      run(paint(this.view, this.session, this.file.uri));
    }
  }

  private takeDiagnostics(diagnostics: Diagnostic[]): void {
    this.diagnostics = diagnostics;
    showMarks(this.view, diagnostics);
    this.emit('diagnosed');
    run(paint(this.view, this.session, this.file.uri));
  }

  private emit(event: EditorEvent): void {
    for (const [events, listener] of this.listeners) {
      if (events.includes(event)) listener();
    }
  }
}

/** It leaves the key to whoever else wants it. */
function hideHover(view: EditorView): boolean {
  view.dispatch({ effects: closeHoverTooltips });
  return false;
}
