// Telling a certificate from the other files that end in `.mod`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isCertificate, isSpecification } from '../certificate';

await test('a .mod file is a certificate only when it has a problem clause', () => {
  const certificates = ['modalProblem "a"', 'module m. modalProblem("a")', '% c\r\n\tmodalProblem % c\r\n"a"', '\ufeffmodalProblem “a”'];
  certificates.push(`% ${'p & '.repeat(100_000)}\nmodalProblem "after a long comment"`);
  const others = [
    '',
    'module example.com/modalProblem\nrequire (\n\tmodalProblem v1.0.0\n)',
    '<!ENTITY % modalProblem "a">',
    '% modalProblem "a"\nmodule lists.',
    "GFORTRAN module version '15'",
  ];
  assert.deepEqual([...certificates, ...others].filter(isCertificate), certificates);
});

await test('a .mod file is a specification only when a clause starts with a clerk or an expert', () => {
  const specifications = [
    'decide_ke ',
    '\ufeffrelease_ke C C.',
    'module m. andPos_k\r\n  C _ left-first C C.',
    'module m.% no "end\n/* a /* b */ c */\n  true_ke(C).',
    'name "50%". initial_ke _ _.',
  ];
  const others = [
    'module kernel.\ncheck C F :-\n  decide_ke C I D,\n  % Then.\n  store_kc D F I E.',
    'type decide_ke cert -> index -> cert -> o.',
    'decide_ke_twice C C.',
    '% Old. decide_ke C I C.',
    '/* a /* b */ c.\ndecide_ke C I C. */',
    '/* never closed.\ndecide_ke C I C.',
    'name "a. decide_ke b".',
    'module example.com/m\nrequire (\n\tcut_ke v1.0.0\n\texample.cut_ke v1.0.0\n)',
  ];
  assert.deepEqual([...specifications, ...others].filter(isSpecification), specifications);
});
