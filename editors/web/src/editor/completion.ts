// Completion, with the keys that it has in VS Code: Enter ends the line unless an item was chosen, and Tab takes the first.
import {
  acceptCompletion, autocompletion, type CompletionContext, type CompletionResult, moveCompletionSelection, selectedCompletionIndex,
} from '@codemirror/autocomplete';
import { serverCompletionSource } from '@codemirror/lsp-client';
import type { Extension } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import type { Session } from './session';

async function fromServer(session: Session, context: CompletionContext): Promise<CompletionResult | null> {
  const result = await session.aid(async () => (context.aborted ? null : serverCompletionSource(context)));
  if (!result) return null;
  // The server knows what fits after each key. An item that replaces a hole need not look like one.
  const replaced = context.state.sliceDoc(result.from, result.to ?? context.pos);
  return { ...result, validFor: undefined, filter: result.from < context.pos && replaced !== '_' };
}

function acceptFirst(view: EditorView): boolean {
  if (selectedCompletionIndex(view.state) === null) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export function completion(session: Session): Extension {
  return [
    autocompletion({ override: [(context) => fromServer(session, context)], selectOnOpen: false, icons: false, interactionDelay: 0 }),
    keymap.of([{ key: 'Tab', run: acceptFirst }]),
  ];
}
