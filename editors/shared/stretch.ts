// Tells typing from other edits, and keeps track of what has been typed.

/** What one key inserts: a line end with its indentation, a character, or a character with its closer. */
const KEY = /^(?:\r?\n[ \t]*|.|(?<pair>""|\(\)|\[\]|\{\}))$/u;

/** Text that was typed without a break, by its offsets. */
export interface Stretch {
  start: number;
  end: number;
}

/** `text` in the place of `rangeLength` characters from `rangeOffset` on. */
export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

/** The stretch after `changes`, if they come from a key. A paste or a completion is left as it is. */
export function extended(stretch: Stretch | undefined, changes: readonly Change[]): Stretch | undefined {
  const [key, ...earlier] = [...changes].sort((a, b) => b.rangeOffset - a.rangeOffset);
  // With a key, VS Code may trim the blank line that the cursor has left.
  if (!key || earlier.some(({ text }) => text !== '')) return undefined;
  const trimmed = earlier.reduce((sum, { rangeLength }) => sum + rangeLength, 0);
  const place = key.rangeOffset - trimmed;
  const goesOn = stretch && key.rangeOffset <= stretch.end && stretch.end <= key.rangeOffset + key.rangeLength;
  const start = goesOn ? Math.min(stretch.start, place, ...earlier.map(({ rangeOffset }) => rangeOffset)) : place;

  const isBackspace = key.text === '';
  if (isBackspace) return start < place ? { start, end: place } : undefined;
  const typed = KEY.exec(key.text);
  if (!typed) return undefined;
  return { start, end: place + (typed.groups?.pair ? 1 : key.text.length) };
}
