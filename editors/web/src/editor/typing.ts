// Has the server follow the typing in a tableau document: commands become symbols, and lines are indented and numbered.
import { type Extension, StateEffect, StateField, type Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { TextEdit } from '../../../shared/lsp';
import type { TypedParams } from '../../../shared/protocol';
import { type Change, followed, type Stretch } from '../../../shared/stretch';
import { run } from '../dialogs';
import { changesOf, rangeOf } from './positions';
import type { Session } from './session';

/** The first stretch has had its edits. */
const settled = StateEffect.define();

/** What has been typed, and has not had its edits yet. */
const stretches = StateField.define<Stretch[]>({
  create: () => [],
  update(earlier, transaction) {
    if (transaction.isUserEvent('undo') || transaction.isUserEvent('redo')) return [];
    const isSettled = transaction.effects.some((effect) => effect.is(settled));
    if (!transaction.docChanged && !isSettled) return earlier;
    return followed(earlier.slice(isSettled ? 1 : 0), changesIn(transaction), isKey(transaction) && !isSettled);
  },
});

function isKey(transaction: Transaction): boolean {
  const is = (event: string): boolean => transaction.isUserEvent(event);
  return is('delete.backward') || (is('input') && !is('input.paste') && !is('input.complete'));
}

function changesIn(transaction: Transaction): Change[] {
  const changes: Change[] = [];
  transaction.changes.iterChanges((from, to, _from, _to, text) => {
    const removesLines = to > transaction.startState.doc.lineAt(from).to;
    changes.push({ rangeOffset: from, rangeLength: to - from, text: text.toString(), removesLines });
  });
  return changes;
}

/** Keeps the indentation, and leaves none on a blank line. */
export function endLine(view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  const line = view.state.doc.lineAt(from);
  const before = view.state.sliceDoc(line.from, from);
  const margin = /^\s*/.exec(before)?.[0] ?? '';
  const start = margin === before ? line.from : from;
  const insert = `\n${margin}`;
  view.dispatch({ changes: { from: start, to, insert }, selection: { anchor: start + insert.length }, scrollIntoView: true, userEvent: 'input' });
  return true;
}

export function followTyping(session: Session, uri: string): Extension {
  /** A key that comes in between makes the answer useless, but also brings another call. */
  const settle = async (view: EditorView, { start, end, changesLines }: Stretch): Promise<void> => {
    const text = view.state.doc;
    const params: TypedParams = { textDocument: { uri }, range: rangeOf(text, start, end), changesLines };
    const edits = await session.aid(async () => (view.state.doc === text ? session.ask<TextEdit[]>('modalcert/typed', params) : null));
    if (view.state.doc !== text || edits === null) return;
    const changes = changesOf(view.state, edits);
    // As typing, so that it is undone together with the keys.
    view.dispatch({ changes, selection: edits.length > 0 ? view.state.selection.map(changes, 1) : undefined, effects: settled.of(null), userEvent: 'input.type' });
  };
  return [stretches, EditorView.updateListener.of(({ startState, state, view }) => {
    const [first] = state.field(stretches);
    if (first && state.field(stretches) !== startState.field(stretches, false)) run(settle(view, first));
  })];
}
