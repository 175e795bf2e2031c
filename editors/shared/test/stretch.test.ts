// Keeping track of typing that the server has yet to see.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { followed, type Stretch } from '../stretch';

/** Each edit is a place, a length and a text. Gives the text of each stretch. */
function typedParts(edits: [number, number, string][]): string[] {
  let [whole, stretches] = ['', [] as Stretch[]];
  for (const [rangeOffset, rangeLength, text] of edits) {
    whole = whole.slice(0, rangeOffset) + text + whole.slice(rangeOffset + rangeLength);
    stretches = followed(stretches, [{ rangeOffset, rangeLength, text }]);
  }
  return stretches.map(({ start, end }) => whole.slice(start, end));
}

const keys = (at: number, text: string): [number, number, string][] => text.split('').map((key, place) => [at + place, 0, key]);

await test('keys make one stretch, which Backspace shortens', () => {
  assert.deepEqual(typedParts([...keys(0, '\\box pq'), [6, 1, '']]), ['\\box p']);
});

await test('a stretch outlives a paste, a completion and typing elsewhere', () => {
  assert.deepEqual(typedParts([...keys(0, '\\box p'), [0, 0, 'pasted '], ...keys(0, '\\to ')]), ['\\box p', '\\to ']);
  assert.deepEqual(typedParts([...keys(0, '\\box lo'), [5, 2, 'long']]), ['\\box ']);
  assert.deepEqual(typedParts([...keys(0, '\\to \\or '), [4, 0, 'pasted']]), ['\\to ', '\\or ']);
});

await test('lines that are pasted or deleted leave a stretch, which later edits move', () => {
  const pasted = followed([], [{ rangeOffset: 4, rangeLength: 0, text: '2. p\n' }]);
  const deleted = followed(pasted, [{ rangeOffset: 0, rangeLength: 3, text: '', removesLines: true }]);
  assert.deepEqual(deleted, [{ start: 1, end: 6, changesLines: true }, { start: 0, end: 0, changesLines: true }]);
  assert.deepEqual(followed([], [{ rangeOffset: 4, rangeLength: 0, text: '\n  ' }]), [{ start: 4, end: 7 }]);
});
