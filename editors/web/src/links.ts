// Links that carry a statement or a whole document. Both are in the fragment, which no host is sent.

const LONGEST_LINK = 100_000;
const LARGEST_LINKED_TEXT = 1_000_000;
export const LONGEST_STATEMENT = 10_000;

/** What newsletters and social sites append to a link. */
const TRACKING = /^(?:utm_\w+|fbclid|gclid|mc_[ce]id)=/;

export interface Asked {
  statement: string;
  /** Without one, it is the statement's own, or else K. */
  logic?: string;
}

export interface NamedText {
  name: string;
  text: string;
}

export function questionLink({ statement, logic }: Asked): string {
  return linkTo(`prove=${encoded(statement)}${logic === undefined ? '' : `&logic=${encoded(logic)}`}`);
}

export async function documentLink({ name, text }: NamedText): Promise<string> {
  const bytes = new Blob([text]);
  const tooLarge = new Error('This document is too large for a link. Save it, and send the file.');
  if (bytes.size > LARGEST_LINKED_TEXT) throw tooLarge;
  const packed = await new Response(bytes.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(''));
  const fragment = `name=${encoded(name)}&text=${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
  if (fragment.length > LONGEST_LINK) throw tooLarge;
  return linkTo(fragment);
}

/** What a fragment, without its `#`, carries. Throws an error for the user if it is not understood in full. */
export async function readLink(fragment: string): Promise<Asked | NamedText | undefined> {
  if (fragment.length > LONGEST_LINK) throw new Error(`This link is too long: a link may hold ${count(LONGEST_LINK)} characters.`);
  if (!/(?:^|&)(?:prove|logic|name|text)=/.test(fragment)) return undefined;
  const isQuestion = /(?:^|&)prove=/.test(fragment);
  const parts = partsOf(fragment, isQuestion ? ['prove', 'logic'] : ['name', 'text']);
  if (isQuestion) {
    const statement = parts.get('prove') ?? '';
    if (statement.length > LONGEST_STATEMENT) throw new Error(`This link's statement is too long: it may have ${count(LONGEST_STATEMENT)} characters.`);
    return { statement, logic: parts.get('logic') };
  }
  return { name: parts.get('name') ?? 'shared.tableau', text: await unpacked(parts.get('text') ?? '') };
}

/** `URLSearchParams` would read `+` as a space, and pass over what follows a stray `&`. Either changes the statement. */
function partsOf(fragment: string, keys: string[]): Map<string, string> {
  const parts = new Map<string, string>();
  for (const part of fragment.split('&').filter((one) => !TRACKING.test(one))) {
    const key = keys.find((one) => part.startsWith(`${one}=`) && !parts.has(one));
    if (!key) throw new Error(`This link has a part that is not understood: “${part.slice(0, 40)}”. In a statement, write & as %26.`);
    try {
      parts.set(key, decodeURIComponent(part.slice(key.length + 1)));
    } catch {
      throw new Error(`This link is damaged: what follows “${key}=” is not percent-encoded text.`);
    }
  }
  return parts;
}

/** The format has a checksum, so a link that was cut short or changed is noticed. */
async function unpacked(base64: string): Promise<string> {
  let [text, size] = ['', 0];
  try {
    const packed = Uint8Array.from(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), (character) => character.charCodeAt(0));
    const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
    const decoder = new TextDecoder('utf-8', { fatal: true });
    while (size <= LARGEST_LINKED_TEXT) {
      const { done, value } = await reader.read();
      if (done) return text + decoder.decode();
      size += value.length;
      text += decoder.decode(value, { stream: true });
    }
    await reader.cancel();
  } catch {
    throw new Error('This link is damaged, or was cut short. Ask for it again.');
  }
  throw new Error(`This link's document is too large: it may have ${count(LARGEST_LINKED_TEXT)} bytes.`);
}

function linkTo(fragment: string): string {
  return new URL(`#${fragment}`, location.href).href;
}

/** Mail and chat programs may end a link at a bracket. Half a surrogate pair has no encoding. */
function encoded(text: string): string {
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\ufffd')).replaceAll('(', '%28').replaceAll(')', '%29');
}

function count(number: number): string {
  return number.toLocaleString('en');
}
