// Telling a certificate from the other files that end in `.mod`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isCertificate } from '../certificate';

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
