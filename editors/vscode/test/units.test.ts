// The parts of the extension that need no editor.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import * as path from 'node:path';
import { test } from 'node:test';
import { expandHome, locateServer, type Places } from '../src/locate';
import { inert } from '../src/text';

await test('the server comes from the setting, else the extension, else PATH, else WebAssembly', (context) => {
  const root = fs.mkdtempSync(path.join(tmpdir(), 'locate-'));
  context.after(() => { fs.rmSync(root, { recursive: true }); });
  const program = (folder: string, script = ''): string => {
    fs.mkdirSync(path.join(root, folder), { recursive: true });
    fs.writeFileSync(path.join(root, folder, 'modalcert'), `#!/bin/sh\n${script}`, { mode: 0o755 });
    return path.join(root, folder, 'modalcert');
  };
  const locate = (places: Partial<Places>): string => {
    const found = locateServer({ setting: '', extensionFolder: root, trustedFolder: undefined, searchPath: path.join(root, 'bin'), ...places });
    return 'command' in found ? found.command : `node ${found.module}`;
  };

  assert.throws(() => locate({}), /cargo install/);
  const onPath = program('bin');
  assert.equal(locate({}), onPath);
  assert.throws(() => locate({ searchPath: path.relative('.', path.dirname(onPath)) }), /No modalcert server/);
  program('server', 'echo "GLIBC_2.34 not found" >&2; exit 1');
  assert.equal(locate({}), onPath, 'the bundled server cannot start');
  assert.throws(() => locate({ searchPath: '' }), /cannot start here \(GLIBC_2.34 not found\)/);
  const wasm = path.join(path.dirname(program('dist')), 'wasm-server.js');
  fs.writeFileSync(wasm, '');
  assert.equal(locate({ searchPath: '' }), `node ${wasm}`);
  assert.equal(locate({}), onPath, 'a native server is faster');
  const bundled = program('server');
  assert.equal(locate({}), bundled);
  assert.equal(locate({ setting: 'modalcert' }), onPath);
  assert.equal(locate({ setting: onPath }), onPath);
  assert.equal(locate({ setting: 'bin/modalcert', trustedFolder: root }), onPath);
  assert.throws(() => locate({ setting: 'bin/modalcert' }), /not a program/);
  assert.throws(() => locate({ setting: root }), /not a program/);
});

await test('only a leading ~/ means the home folder', () => {
  assert.deepEqual(['~/fpc', '~fpc', 'fpc/~/a'].map(expandHome), [`${homedir()}/fpc`, '~fpc', 'fpc/~/a']);
});

await test('text from a file makes no link and no icon', () => {
  assert.doesNotMatch(inert('[a](command:b) $(bug)'), /[\]$]\(/);
  assert.equal(inert('certified in S4 (reflexive)'), 'certified in S4 (reflexive)');
});
