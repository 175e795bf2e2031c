// The README's way to start the page, which is run from the root of the repository.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { eventually } from '../../shared/test/browser';

void test('--serve serves the page at the address that it prints', async (context) => {
  const server = spawn(process.execPath, ['editors/web/build.mjs', '--serve'], { cwd: '../..', stdio: ['ignore', 'pipe', 'inherit'] });
  context.after(() => server.kill());
  let printed = '';
  server.stdout.on('data', (chunk: Buffer) => { printed += chunk.toString(); });
  const response = await fetch(await eventually('the address', () => /http:\S+/.exec(printed)?.[0]));
  assert.equal(await response.text(), fs.readFileSync('dist/index.html', 'utf8'));
});
