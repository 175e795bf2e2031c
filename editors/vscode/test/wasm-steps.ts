// The extension on a platform for which it has no native server.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { read } from '../../shared/test/browser';
import { HOMEWORK, keysOf, SYMBOLS } from '../../shared/test/typed-proofs';
import type { Tour } from './workbench';

export const wasmTour: Tour = async (code, step) => {
  const { page, panel } = code;

  await step('without its native server, the extension starts the WebAssembly one', async () => {
    fs.rmSync(code.nativeServer);
    await code.command('modalcert: Restart server');
    await code.command('modalcert: Show server log');
    await page.locator('.output-view .view-line', { hasText: /wasm-server/ }).waitFor();
    await page.keyboard.press('Control+j');
    await code.create('broken-in-wasm.mcert', read('examples/broken.mcert'));
    await code.statusBar('rejected');
    await code.squiggleOn(/dectree\s\(lind\sWorld\)/);
  });

  await step('WebAssembly follows the typing of a homework, and certifies it', async () => {
    await code.create('typed-in-wasm.tableau', '');
    await code.statusBar('nothing to check yet');
    await page.keyboard.type(keysOf(HOMEWORK), { delay: 10 });
    const meant = HOMEWORK.replace(/\\\w+/g, (command) => SYMBOLS[command] ?? command);
    await code.savesAs('typed-in-wasm.tableau', meant);
    await code.statusBar('2 proofs certified, 1 countermodel verified');
  });

  await step('WebAssembly offers the moves of a proof', async () => {
    await code.create('clicked-in-wasm.tableau', read('editors/shared/documents/axiom-k.tableau'));
    await code.command('modalcert: Show proof panel');
    await code.proveByClicks();
    assert.equal(await panel.locator('.node.closed').count(), 2);
  });

  await step('WebAssembly finds a specification along the path, and leads to it', async () => {
    const certificate = read('examples/nested/axiom-k.mcert');
    code.write('my formats/nested.mod', read('examples/nested/nested.mod'));
    await code.create('nested-in-wasm.mcert', certificate);
    await code.statusBar('malformed');
    code.configure({ 'modalcert.path': ['my formats'] });
    await code.statusBar('certified');
    await code.moveTo(certificate, 'nested.\n\nmodal');
    await page.keyboard.press('F12');
    await code.statusBar('specification');
  });

  await step('WebAssembly checks the files on disk', async () => {
    await code.command('Notifications: Clear All Notifications');
    code.write('deep/unread.tableau', 'theorem ?');
    await code.command('modalcert: Check workspace');
    await page.locator('.notification-list-item', { hasText: /\d+ certified.*\d+ malformed/ }).waitFor();
  });
};
