// What both the extension and the web page let a user choose from.
import type { PictureFormat } from './protocol';

/** Each logic, with what it asks of a frame. */
export const LOGICS: Record<string, string> = {
  K: 'any frame',
  T: 'reflexive',
  S4: 'reflexive, transitive',
  S5: 'reflexive, Euclidean (an equivalence)',
  B: 'reflexive, symmetric',
  D: 'serial',
  KB: 'symmetric',
  K4: 'transitive',
  K5: 'Euclidean',
  K45: 'transitive, Euclidean',
  KB5: 'symmetric, Euclidean',
  KDB: 'serial, symmetric',
  KD4: 'serial, transitive',
  KD5: 'serial, Euclidean',
  KD45: 'serial, transitive, Euclidean',
  'S4.2': 'reflexive, transitive, convergent',
  'S4.3': 'reflexive, transitive, connected',
  tense: '[F] for the future, [P] for the past',
};

export interface PictureChoice {
  label: string;
  description?: string;
  format: PictureFormat;
  /** Set when the picture goes to a file, and not to the clipboard. */
  extension?: string;
}

export const PICTURE_CHOICES: PictureChoice[] = [
  { label: 'Copy as LaTeX', description: 'to paste into a paper', format: 'latexFragment' },
  { label: 'Copy as SVG', format: 'svg' },
  { label: 'Save as LaTeX…', description: 'a whole document for pdflatex', format: 'latex', extension: 'tex' },
  { label: 'Save as SVG…', format: 'svg', extension: 'svg' },
];
