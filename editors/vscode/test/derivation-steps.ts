// Proofs by axioms, by deduction and by sequents, each from an empty file.
import assert from 'node:assert/strict';
import { DERIVATIONS, KEYS_OF_DERIVATIONS, SPEEDS } from '../../shared/test/typed-proofs';
import type { Tour } from './workbench';

export const derivationTour: Tour = async (code, step) => {
  const { page, panel } = code;
  let name = '';

  for (const [speed, delay] of Object.entries(SPEEDS)) {
    await step(`a derivation in each style is typed at ${speed}, and Enter writes the numbers and bars`, async () => {
      name = `styles-${delay}.tableau`;
      await code.create(name, '');
      await code.statusBar('nothing to check yet');
      await page.keyboard.type(KEYS_OF_DERIVATIONS, { delay });
      await code.savesAs(name, DERIVATIONS);
      await code.statusBar('3 of 3 problems certified');
    });
  }

  await step('the panel has the lines in scope and the bars, and a hover has the schema', async () => {
    await code.command('modalcert: Show proof panel');
    await panel.locator('h2.title', { hasText: 'gentzen' }).waitFor();
    await code.moveTo(DERIVATIONS, '&E 4');
    await panel.locator('h2.title', { hasText: 'fitch' }).waitFor();
    await panel.locator('.goal', { hasText: 'p ∧ q' }).waitFor();
    await page.keyboard.press('Control+k');
    await page.keyboard.press('Control+i');
    await page.locator('.monaco-hover', { hasText: 'A ∧ B' }).waitFor();
  });

  await step('a new line renumbers the citations, and so does deleting it', async () => {
    await page.keyboard.press('Escape');
    for (const key of ['ArrowUp', 'End']) await page.keyboard.press(key);
    await page.keyboard.type('\nq  &E 4', { delay: 30 });
    await code.line(/8\..*->I\s2-7/).waitFor();
    await code.line(/7\..*\[\]I\s3-6/).waitFor();
    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+Shift+k');
    await code.savesAs(name, DERIVATIONS);
  });

  await step('a citation that is off by one is marked, and a quick fix mends it', async () => {
    await code.replace(DERIVATIONS, '&E 4', '&E 3');
    await code.squiggleOn(/&E\s3/);
    await code.screenshot('off by one');
    await code.moveTo(DERIVATIONS, 'p  &E');
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget .monaco-list-row.focused', { hasText: 'E 4' }).waitFor();
    await page.keyboard.press('Enter');
    await code.statusBar('3 of 3 problems certified');
  });

  await step('clicks prove a sequent', async () => {
    await code.create('clicked.tableau', '');
    await code.statusBar('nothing to check yet');
    await page.keyboard.type('theorem k: box (p -> q) |- box p -> box q\nby sequents\nx: box (p -> q) |- x: box p -> box q', { delay: 20 });
    await code.clickAndAwaitMove(panel.locator('.goal .movable', { hasText: '□p → □q' }));
    await code.screenshot('an open sequent');
    await code.proveByClicks();
    assert.match(await code.saved('clicked.tableau'), /R->[^]*R\[\][^]*L->\n {2}- /);
  });
};
