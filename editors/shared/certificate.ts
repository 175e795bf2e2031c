// The two languages, and how to tell a certificate from the other files that end in `.mod`.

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

export function isOurs<Document extends { languageId: string }>(document: Document | undefined): document is Document {
  return document !== undefined && LANGUAGES.includes(document.languageId);
}
