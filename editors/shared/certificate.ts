// The two languages, and how to tell a certificate or a specification from the other files that end in `.mod`.
import type { Status } from './protocol';

export const CHECKERS = 'modalcert';
export const TABLEAU = 'modalcert-tableau';
export const LANGUAGES = [CHECKERS, TABLEAU];

/** Every file that may be ours. */
export const FILES = '**/*.{mcert,tableau,mod}';

const PROBLEM_CLAUSE = /(?:^|\.|\*\/)[^\S\r\n]*modalProblem[\s(]*(?:["“%]|\/\*)/m;

/** The clause may come anywhere: the prover puts the whole formula in a comment before it. */
export function isCertificate(text: string): boolean {
  return text.includes('modalProblem') && PROBLEM_CLAUSE.test(text);
}

const CLERKS_AND_EXPERTS = [
  'decide_ke', 'store_kc', 'release_ke', 'initial_ke', 'cut_ke', 'orNeg_kc', 'andNeg_kc', 'all_kc',
  'andPos_k', 'andPos_ke', 'orPos_ke', 'some_ke', 'true_ke', 'false_kc',
].join('|');
const MENTION = new RegExp(CLERKS_AND_EXPERTS);
const HEAD = new RegExp(`^(?:${CLERKS_AND_EXPERTS})[\\s(]`);

/** Whether a clause starts with a clerk or an expert. A kernel also starts lines with them, but only to call them. */
export function isSpecification(text: string): boolean {
  if (!MENTION.test(text)) return false;
  // Space, a comment or its opening, a string, a full stop, or a stretch without any of these.
  const token = /(\s+|%.*|\/\*)|"(?:[^"\\\n]|\\.)*"?|(\.(?=[\s%]|\/\*))|[^."%/]+|./y;
  let startsClause = true;
  for (let found = token.exec(text); found; found = token.exec(text)) {
    const [written, blank, stop] = found;
    if (startsClause && HEAD.test(written)) return true;
    if (blank === '/*') token.lastIndex = commentEnd(text, token.lastIndex);
    if (!blank) startsClause = stop !== undefined;
  }
  return false;
}

/** Comments nest. */
function commentEnd(text: string, inside: number): number {
  const mark = /\/\*|\*\//g;
  mark.lastIndex = inside;
  for (let depth = 1; depth > 0;) {
    const found = mark.exec(text);
    if (!found) return text.length;
    depth += found[0] === '/*' ? 1 : -1;
  }
  return mark.lastIndex;
}

export function isInCheckersLanguage(text: string): boolean {
  return isCertificate(text) || isSpecification(text);
}

/** Whether the server found clauses and no problem, and so has no verdict to give. */
export function reportsSpecification(status: Status | undefined): boolean {
  return status?.verdict === null && status.summary === 'specification';
}

export function isOurs<Document extends { languageId: string }>(document: Document | undefined): document is Document {
  return document !== undefined && LANGUAGES.includes(document.languageId);
}
