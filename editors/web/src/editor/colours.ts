// Colours the text with the server's semantic tokens, so that the page needs no grammar.
import { type Extension, type Range, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import type { SemanticTokens } from 'vscode-languageserver-protocol';
import { offsetOf, rangeOf } from './positions';
import type { Session } from './session';

const recolour = StateEffect.define<DecorationSet>();

export const colours: Extension = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { changes, effects }) => effects.find((effect) => effect.is(recolour))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

/** Colours the part of the text that is in view. */
export async function paint(view: EditorView, session: Session, uri: string): Promise<void> {
  const text = view.state.doc;
  const range = rangeOf(text, view.viewport.from, view.viewport.to);
  const tokens = await session.ask<SemanticTokens>('textDocument/semanticTokens/range', { textDocument: { uri }, range });
  const kinds = session.engine?.client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes;
  if (tokens && kinds && view.state.doc === text) view.dispatch({ effects: recolour.of(marksOf(tokens.data, kinds, text)) });
}

/** Each token is five numbers, and its place is counted from the token before. */
function marksOf(data: number[], kinds: string[], text: Text): DecorationSet {
  const looks = kinds.map((kind) => Decoration.mark({ class: `token-${kind}` }));
  const marks: Range<Decoration>[] = [];
  let [line, character] = [0, 0];
  for (let at = 0; at < data.length; at += 5) {
    const [lines = 0, characters = 0, length = 0, kind = 0] = data.slice(at, at + 4);
    line += lines;
    character = lines === 0 ? character + characters : characters;
    const [from, look] = [offsetOf(text, { line, character }), looks[kind]];
    if (look) marks.push(look.range(from, from + length));
  }
  return Decoration.set(marks, true);
}
