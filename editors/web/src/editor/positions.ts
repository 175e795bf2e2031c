// Between the editor's offsets and the protocol's positions.
import type { ChangeSet, EditorState, Text } from '@codemirror/state';
import type { Position, Range, TextEdit } from '../../../shared/lsp';

export function positionOf(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function rangeOf(text: Text, from: number, to: number): Range {
  return { start: positionOf(text, from), end: positionOf(text, to) };
}

export function offsetOf(text: Text, position: Position): number {
  if (position.line >= text.lines) return text.length;
  const line = text.line(position.line + 1);
  return Math.min(line.from + position.character, line.to);
}

export function changesOf(state: EditorState, edits: TextEdit[]): ChangeSet {
  return state.changes(edits.map(({ range, newText }) => (
    { from: offsetOf(state.doc, range.start), to: offsetOf(state.doc, range.end), insert: newText })));
}
