// The editor: CodeMirror, with one document at a time, joined to the language server.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintKeymap } from '@codemirror/lint';
import { formatKeymap, hoverTooltips, jumpToDefinitionKeymap, renameKeymap } from '@codemirror/lsp-client';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import {
  activateHover, closeHoverTooltips, EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers, placeholder,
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
import { showMarks } from './marks';
import { changesOf, offsetOf, positionOf } from './positions';
import { Session } from './session';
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

export class Editor {
  readonly root = element('div', { class: 'editor' });
  // In a shadow root, CodeMirror styles itself without the inline style sheet that the page's policy forbids.
  readonly view = new EditorView({ parent: this.root.attachShadow({ mode: 'open' }) });
  file: OpenFile = { name: '', uri: '', isTableau: true };
  /** Those of the present text. */
  diagnostics: Diagnostic[] = [];
  readonly session = new Session({
    engineChanged: () => { this.view.dispatch({ effects: this.connection.reconfigure(this.connected()) }); },
    diagnosed: (diagnostics) => { this.takeDiagnostics(diagnostics); },
    statusChanged: () => { this.emit('status'); },
    paceChanged: () => { this.emit('pace'); },
  });

  private readonly connection = new Compartment();
  private readonly listeners: [EditorEvent[], () => void][] = [];
  private openings = 0;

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
    this.file = { name, uri: `untitled:${++this.openings}/${encodeURIComponent(name)}`, isTableau: name.endsWith('.tableau') };
    this.diagnostics = [];
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.session.textChanged();
    this.emit('opened');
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
      theme, colours, lineNumbers(), highlightActiveLine(), highlightSpecialChars(), history(), hoverTooltips(), completion,
      placeholder(isTableau ? 'theorem t in S4: box p -> box box p' : 'modalProblem "name" (++ p !! -- p) …'),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Document' }),
      EditorState.languageData.of(() => [{ commentTokens: { line: '%' } }]),
      keymap.of([
        { key: 'Enter', run: endLine, shift: endLine },
        { key: 'Mod-i', run: showHover, preventDefault: true },
        { key: 'Escape', run: hideHover },
        ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap, ...formatKeymap, ...renameKeymap, ...jumpToDefinitionKeymap,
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

function showHover(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1, { until: ({ docChanged, selection }) => docChanged || selection !== undefined });
  return true;
}

/** It leaves the key to whoever else wants it. */
function hideHover(view: EditorView): boolean {
  view.dispatch({ effects: closeHoverTooltips });
  return false;
}
