// Checkers' language: nothing shown is out of date, and a proof can be built without typing.
import assert from 'node:assert/strict';
import { read } from '../../shared/test/browser';
import type { Tour } from './workbench';

const PROOF = read('editors/tests/axiom-k.mod');
const AXIOM_K = 'modalProblem "K" ((dia (-- p) !! box (++ q)) !! dia (++ p && -- q))\n  (fitcert []\n    _\n    []).\n';

export const freshnessTour: Tour = async (code, step) => {
  const { page, panel, editor } = code;

  await step('a file that changes on disk, or is undone or reverted, is checked', async () => {
    await code.create('disk.mcert', PROOF);
    await code.statusBar('certified');
    const broken = PROOF.replace('(rind Both) []]', 'Both []]');
    code.write('disk.mcert', broken);
    await code.statusBar('rejected');
    await code.squiggleOn(/dectree\s\(lind\sBox\)/);
    for (const back of ['Undo', 'File: Revert File']) {
      await code.replace(broken, 'Both []]', '(rind Both) []]');
      await code.statusBar('save to check');
      if (back === 'Undo') await code.undoUntilClean();
      else await code.command(back);
      await code.statusBar('rejected');
      await editor.locator('.codelens-decoration a', { hasText: /^rejected/ }).waitFor();
    }
  });

  await step('an extra bracket dims the picture and shows the error', async () => {
    code.write('disk.mcert', PROOF);
    await code.statusBar('certified');
    await code.command('modalcert: Show proof panel');
    await panel.locator('.verdict.certified').waitFor();
    await code.moveTo(PROOF, ' none [');
    await page.keyboard.insertText(')');
    await panel.locator('.stale .unreadable', { hasText: /^Ln \d+, Col \d+/ }).waitFor();
    await code.statusBar('malformed');
    assert.equal(await panel.locator('.stale .node.closed').count(), 2);
    await code.screenshot('dimmed');
    await page.keyboard.press('Backspace');
    await panel.locator('.parts:not(.stale) .verdict.certified').waitFor();
  });

  await step('a countermodel of four worlds shows whole, also in a narrow panel', async () => {
    const theorem = '++ r !! box (-- r !! ++ p) !! box (-- r !! -- p !! -- q) !! box (-- r !! -- p !! ++ q)';
    await code.create('four.mcert', `modalProblem "four" (${theorem}) (fitcert [] _ []).`);
    await panel.locator('.countermodel .world').nth(3).waitFor();
    for (const [width, height] of [[1440, 860], [1050, 860], [760, 600]]) {
      await code.resize(width, height);
      await code.showsWhole('.countermodel', 'header');
      await code.screenshot(`countermodel ${width}`);
    }
    await code.resize();
  });

  await step('a proof on one line has all its hints, and a long comment does not hide it', async () => {
    const tree = `${'dectree eind none ['.repeat(12)}dectree (lind eind) (rind eind) []${']'.repeat(12)}`;
    const problem = `modalProblem "a" (++ p !! -- p) (fitcert [] (\n${tree}) []).`;
    await code.create('line.mod', `${'% a long formula\n'.repeat(5000)}${problem}`);
    await code.statusBar('certified');
    await page.keyboard.press('Control+End');
    await code.line(/(?:1:\s¬p\s∧\sp.*){12}×\s1:\sp/).waitFor();
  });

  await step('an empty file is not red', async () => {
    await code.create('empty.mcert', '');
    await code.statusBar('nothing to check yet');
    assert.equal(await editor.locator('.squiggly-error').count(), 0);
  });
};

export const clicksTour: Tour = async (code, step) => {
  const { page, panel } = code;

  await step('a hole shows its goal, and the inferred steps only on request', async () => {
    await code.create('clicks.mcert', AXIOM_K);
    await code.command('modalcert: Show proof panel');
    await panel.locator('.moves', { hasText: '1 open branch' }).waitFor();
    assert.equal(await panel.locator('.node.closed').count(), 0);
    await panel.getByRole('button', { name: 'inferred steps' }).click();
    await panel.locator('.node.closed.inferred').nth(1).waitFor();
    await code.screenshot('inferred');
    await panel.getByRole('button', { name: 'inferred steps' }).click();
    await panel.locator('.node.inferred').first().waitFor({ state: 'detached' });
  });

  await step('axiom K is proved by clicks alone, and undo takes a click back', async () => {
    await code.clickAndAwaitMove(panel.locator('.node.movable').first());
    await page.keyboard.press('Control+z');
    await page.locator('.tab.active.dirty').waitFor({ state: 'detached' });
    await panel.locator('.node').nth(2).waitFor({ state: 'detached' });
    await code.proveByClicks();
    assert.equal(await panel.locator('.node.closed').count(), 2);
    assert.doesNotMatch(await code.saved('clicks.mcert'), /_/);
  });

  await step('a formula that applies to two worlds asks which', async () => {
    await code.create('worlds.mcert', AXIOM_K.replace('dia (++ p && -- q)', 'box (++ p)'));
    for (const formula of ['∧ ◇¬p', '1: □p ∧ ◇¬q', '1: ◇¬q', '1: ◇¬p']) {
      await code.clickAndAwaitMove(panel.locator('.moves button', { hasText: formula }));
    }
    await panel.locator('.goal .movable', { hasText: '□p' }).click();
    await panel.locator('.moves', { hasText: 'In which world?' }).waitFor();
    await code.screenshot('which world');
    await code.clickAndAwaitMove(panel.locator('.moves button', { hasText: '1.2: p' }));
  });

  await step('the keyboard makes a move in the panel, undoes and redoes it, and saves', async () => {
    const closed = panel.locator('.node.closed');
    await page.keyboard.press('Control+Shift+Enter');
    await panel.locator('.moves button.closes:focus').waitFor();
    await page.keyboard.press('Enter');
    await closed.waitFor();
    await page.keyboard.press('Control+z');
    await closed.waitFor({ state: 'detached' });
    await page.keyboard.press('Control+y');
    await closed.waitFor();
    assert.doesNotMatch(await code.saved('worlds.mcert'), /_/);
  });

  await step('the keyboard makes the same moves, from a list or by completion', async () => {
    await code.create('keys.mcert', AXIOM_K);
    await code.statusBar('unfinished');
    await page.keyboard.press('Alt+Enter');
    await page.getByPlaceholder('Next move').waitFor();
    await code.move(() => page.keyboard.press('Enter'));
    await page.getByPlaceholder('Next move').waitFor();
    await page.keyboard.press('Escape');
    await code.proveByCompletion();
    assert.doesNotMatch(await code.saved('keys.mcert'), /_/);
  });
};
