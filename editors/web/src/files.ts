// Reads the user's files, and hands files to the user.
import { isInCheckersLanguage } from '../../shared/certificate';
import { element } from '../../shared/panel/dom';
import type { NamedText } from './links';

const LARGEST_MEBIBYTES = 8;

/** Throws an error for the user if the file is too large, or is not Unicode text. */
export async function readFile(file: File): Promise<NamedText> {
  if (file.size > LARGEST_MEBIBYTES << 20) {
    throw new Error(`${file.name} is larger than ${LARGEST_MEBIBYTES} MiB. Check it with the command line.`);
  }
  const text = decoded(new Uint8Array(await file.arrayBuffer()));
  if (text === undefined || text.includes('\0')) throw new Error(`${file.name} is not Unicode text. Save it as UTF-8, and open it again.`);
  const hasOwnName = /\.(?:tableau|mcert|mod)$/i.test(file.name);
  return { name: hasOwnName ? file.name : `${file.name}.${isInCheckersLanguage(text) ? 'mcert' : 'tableau'}`, text };
}

function decoded(bytes: Uint8Array): string | undefined {
  const byMark: Record<string, string> = { '255,254': 'utf-16le', '254,255': 'utf-16be' };
  try {
    return new TextDecoder(byMark[bytes.subarray(0, 2).join()] ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function saveFile({ name, text }: { name: string; text: BlobPart }): void {
  // With a type of text, some browsers add `.txt` to the name.
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  element('a', { href, download: name }).click();
  setTimeout(() => { URL.revokeObjectURL(href); }, 60_000);
}
