// Reading and mending a certificate in Checkers' language.
import assert from 'node:assert/strict';
import { read } from '../../shared/test/browser';
import type { Tour } from './workbench';

const proof = read('editors/tests/axiom-k.mod');
const LEAF = 'dectree (lind Box) (rind Both)';

export const checkersTour: Tour = async (code, step) => {
  const { page, panel, editor } = code;
  const squiggle = editor.locator('.squiggly-error');

  await step('a .mod certificate is claimed and certified, and go.mod is left alone', async () => {
    await code.open('axiom-k.mod');
    await code.statusBar('Modal certificate');
    await code.statusBar('certified');
    await code.open('go.mod');
    await page.locator('.statusbar-item', { hasText: /Modal certificate|certified/ }).first().waitFor({ state: 'hidden' });
    assert.notEqual(await page.locator('.editor-instance').getAttribute('data-mode-id'), 'modalcert');
    await code.open('axiom-k.mod');
  });

  await step('inlay hints show prefixed formulas', async () => {
    await code.line(/dectree\sBox\snone.*1:\s◇¬q1/).waitFor();
  });

  await step('a broken closure gets a squiggle, hover reads the index, and repair clears it', async () => {
    const wrong = '(bind (lind (lind eind)) Box) []]';
    const broken = await code.replace(proof, '(rind Both) []]', wrong);
    await code.save();
    await code.statusBar('rejected');
    await code.squiggleOn(/dectree\s\(lind\sBox\)/);
    await code.moveTo(broken, wrong.slice(1));
    await code.command('Show or Focus Hover');
    await page.locator('.monaco-hover:visible', { hasText: /1\.1:\sp1/ }).waitFor();
    await code.screenshot('hover');
    await page.keyboard.press('Escape');

    await code.replace(broken, wrong, '(rind Both) []]');
    await code.save();
    await code.statusBar('certified');
    await squiggle.first().waitFor({ state: 'detached' });
  });

  await step('the code lens opens the panel, which follows the cursor', async () => {
    await editor.locator('.codelens-decoration a', { hasText: 'certified' }).click();
    await panel.locator('h2.title', { hasText: 'Axiom K' }).waitFor();
    await code.moveTo(proof, 'dectree (lind (lind eind)) Box');
    await panel.locator('.node.current', { hasText: '1.1: p1' }).waitFor();
    assert.match(await panel.getByRole('group', { name: 'World 1.1' }).locator('li.added').innerText(), /^p1/);
    assert.equal(await panel.locator('.link').count(), 2);
  });

  await step('a click in the panel jumps to the source, and so does the keyboard', async () => {
    await panel.locator('.node.closed').last().click();
    await code.cursorAt(proof, LEAF);
    await panel.locator('.node.closed.current').waitFor();
    await code.command('modalcert: Show proof panel');
    await panel.locator('.node.closed:focus').waitFor();
    for (const key of ['ArrowLeft', 'Enter']) await page.keyboard.press(key);
    await code.cursorAt(proof, 'dectree (lind Both)');
  });

  await step('a swapped leaf is red in the panel, and a quick fix mends it', async () => {
    const swapped = await code.replace(proof, LEAF, 'dectree (rind Both) (lind Box)');
    await code.saved('axiom-k.mod');
    await panel.locator('.node.failed').waitFor();
    await panel.locator('.verdict.rejected').waitFor();
    await code.moveTo(swapped, 'rind Both) (lind Box)');
    await code.screenshot('failing node');
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget .monaco-list-row.focused', { hasText: /swap/i }).waitFor();
    await page.keyboard.press('Enter');
    await code.saved('axiom-k.mod');
    await panel.locator('.verdict.certified').waitFor();
    assert.equal(await panel.locator('.node.failed').count(), 0);
  });

  await step('completion offers the closing move first', async () => {
    await code.replace(proof, `${LEAF} []`, '');
    await page.keyboard.press('Control+Space');
    await page.locator('.suggest-widget .monaco-list-row.focused', { hasText: /1\.1:\s¬?q1/ }).waitFor();
    await code.screenshot('completion');
    await page.keyboard.press('Enter');
    await code.line(/dectree\s\(lind\sBox\)/).waitFor();
    await code.saved('axiom-k.mod');
    await code.statusBar('certified');
  });

  await step('the sequent reading reaches the hints and the panel, in the dark theme too', async () => {
    await code.useTheme('dark');
    await code.moveTo(proof, 'dectree Both none');
    await code.screenshot('dark');
    await panel.getByRole('button', { name: 'sequent' }).click();
    await panel.locator('.turnstile').waitFor();
    await code.line(/dectree\sBox\snone.*1:\s□q1/).waitFor();
    await code.screenshot('sequent');
    await panel.getByRole('button', { name: 'tableau', exact: true }).click();
    await panel.locator('.turnstile').waitFor({ state: 'detached' });
    await code.useTheme('light');
  });

  await step('essential evidence shows its reconstructed tableau', async () => {
    await code.open('essential.mcert');
    await panel.locator('h3', { hasText: 'Reconstructed' }).waitFor();
    await panel.locator('.node.closed').last().click();
    await panel.locator('.goal', { hasText: /closes/i }).waitFor();
  });

  await step('a labelled proof shows its assumptions and its relation', async () => {
    await code.open('s4.mcert');
    await code.statusBar(/certified in \w+ \(.*transitive/);
    await panel.locator('.node', { hasText: 'trans' }).first().click();
    await panel.locator('.relation li.added').waitFor();
  });

  await step('a false theorem shows its countermodel', async () => {
    await code.open('false.mcert');
    await panel.locator('.countermodel .world.failed').waitFor();
  });

  await step('markup in a name stays text', async () => {
    await code.open('hostile.mcert');
    await panel.locator('h2.title', { hasText: '<script>' }).waitFor();
    await panel.locator('.node', { hasText: '<script>' }).first().waitFor();
    assert.equal(await panel.locator('.parts script, .parts a').count(), 0);
  });

  await step('an empty .mod file is claimed once a clerk is typed, and shows as a specification', async () => {
    await code.create('format.mod', '');
    await page.keyboard.insertText('module format.\nrelease_ke C C.');
    await code.statusBar('Modal certificate');
    await code.saved('format.mod');
    await code.statusBar('specification');
    await panel.locator('.notice', { hasText: 'A specification has no proof' }).waitFor();
  });
};
