// Tells typing from other edits, and keeps track of what has been typed.

/** What one key inserts: a line end with its indentation, a character, or a character with its closer. */
const KEY = /^(?:\r?\n[ \t]*|.|(?<pair>""|\(\)|\[\]|\{\}))$/u;

/** Text that was typed without a break, by its offsets. */
export interface Stretch {
  start: number;
  end: number;
  /** Set if it was not typed, but is where lines were pasted or deleted. Then it may be empty. */
  changesLines?: boolean;
}

/** `text` in the place of `rangeLength` characters from `rangeOffset` on. */
export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
  /** Whether those characters had a line end. */
  removesLines?: boolean;
}

/**
 * The `stretches` after `changes`, the latest last. A key adds to them. A paste or a completion only moves them,
 * so that on a slow machine none is forgotten before the server has seen it. Any other change to the number of lines
 * adds a stretch of its own, since the lines of a derivation then need new numbers.
 */
export function followed(stretches: readonly Stretch[], changes: readonly Change[], mayBeKey = true): Stretch[] {
  const lastFirst = [...changes].sort((a, b) => b.rangeOffset - a.rangeOffset);
  const typed = mayBeKey ? extended(stretches.filter(({ changesLines }) => !changesLines).at(-1), lastFirst) : undefined;
  const moved = lastFirst.reduce((all, change) => {
    const { rangeOffset: start, text, removesLines } = change;
    const isOfLines = removesLines === true || (!typed && text.includes('\n'));
    return [...all.flatMap((stretch) => around(stretch, change)), ...isOfLines ? [{ start, end: start + text.length, changesLines: true }] : []];
  }, [...stretches]);
  if (!typed) return moved;
  return [...moved.filter(({ start, end, changesLines }) => changesLines === true || start < typed.start || end > typed.end), typed];
}

/** What is left of a stretch before a change, and after it. */
function around(stretch: Stretch, { rangeOffset, rangeLength, text }: Change): Stretch[] {
  const [{ start, end }, shift] = [stretch, text.length - rangeLength];
  if (stretch.changesLines) {
    const place = (offset: number): number => (offset <= rangeOffset ? offset : Math.max(rangeOffset, offset + shift));
    return [{ ...stretch, start: place(start), end: place(end) }];
  }
  const parts = [{ start, end: Math.min(end, rangeOffset) }, { start: Math.max(start, rangeOffset + rangeLength) + shift, end: end + shift }];
  return parts.filter((part) => part.start < part.end);
}

/** The stretch after some changes, if they come from a key. */
function extended(stretch: Stretch | undefined, [key, ...earlier]: Change[]): Stretch | undefined {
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
