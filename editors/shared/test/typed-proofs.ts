// Proofs that the tests type key by key, into VS Code and into the web page.
import { read } from './browser';

export const HOMEWORK = String.raw`% Sheet 1
theorem t: box p -> box p
  1: box p
  1: ~box p
  x

theorem k: \box (p \to q), \box (q \to r), \dia p |- \dia r
  1. 1: [](p -> q)
  2. 1: \box (q \to r)
  3. 1: <>p
  4. 1: ~dia r
  5. 1.1: p from 3
  6. 1.1: ~r from 4
  7. 1.1: p -> q from 1
  8. 1.1: q -> r from 2
  - 9. 1.1: q from 7
    - 10. 1.1: ~q from 8
      x 9, 10
    - 11. 1.1: r from 8
      x
  - 12. 1.1: ~p
    x 5, 12

countermodel "T fails" in K: box p |- p
  1: sees 1.1
  1.1: p
`;

export const WORLDS = `theorem past in tense: q -> [P]<F>q
  ~(q -> [P]<F>q), 0
  q, 0
  ~[P]<F>q, 0
  1 < 0
  ~<F>q, 1
  ~q, 0
  x

theorem cases: dia p, dia ~p, box box false |- false
  frame wRv & wRu -> vRu | v = u | uRv
  wRv
  p (v)
  wRu
  ~p (u)
  - vRu
    box false (v)
    false (u)
    x
  - v = u
    p (u)
    x
  - uRv
    box false (u)
    false (v)
    x
`;

export const SYMBOLS: Record<string, string> = { '\\box': '□', '\\dia': '◇', '\\to': '→' };
export const CERTIFICATE = read('editors/shared/documents/certificate.mcert');

/** Milliseconds between keys. At a person's speed, the suggestions open before each Enter. */
export const SPEEDS = { "a person's speed": 45, 'full speed': 0 };

/** A typist leaves the indentation to the editor. */
export function keysOf(text: string): string {
  return text.replace(/^ +/gm, '');
}

/** One proof in each style of derivation, as it stands once it is typed. */
export const DERIVATIONS = `theorem hilbert in KT: box p -> dia p
  by axioms
  1. box p -> p  T
  2. p -> dia p  T<>
  3. box p -> dia p  PL 1, 2

theorem fitch: box (p & q) |- r -> box p
  by deduction
  1. box (p & q)  PR
  2. | r  AS
  3. | | box  AS
  4. | | p & q  []E 1
  5. | | p  &E 4
  6. | box p  []I 3-5
  7. r -> box p  ->I 2-6

theorem gentzen: box p, dia q |- dia (p & q)
  by sequents
  box p, dia q |- dia (p & q)  L<>
  p, q |- p & q  R&
  - p |- p  init
  - q |- q  init
`;

/** Their typist leaves the numbers and old bars to the editor, and leaves a subproof by a second Enter. */
export const KEYS_OF_DERIVATIONS = keysOf(DERIVATIONS)
  .replace(/^\d\. /gm, '')
  .replace('| | box', '| box')
  .replace(/^\| \| /gm, '')
  .replace('| box p', '\nbox p')
  .replace('\nr -> box p', '\n\nr -> box p');
