// Tableau documents, as a student would use them.
import assert from 'node:assert/strict';
import { read } from '../../shared/test/browser';
import type { Tour } from './workbench';

const AXIOM_K = read('editors/shared/documents/axiom-k.tableau');

const SHOWCASE = `% Axiom K, as a textbook prints it.
theorem distribution in K: □(p → q), □p ⊢ □q
  1. 1: □(p → q)
  2. 1: □p
  3. 1: ¬□q
  4. 1.1: ¬q        from 3
  5. 1.1: p → q     from 1
  6. 1.1: p
  - 7. 1.1: ¬p      from 5
    × 6, 7
  - 8. 1.1: q
    ×

theorem "axiom 4" in S4: box p -> box box p
  1: T box p
  1: F box box p
  1.1: F box p
  1.1: T box p
  x

countermodel "T fails" in K: □p ⊢ p
  1: sees 1.1
  1.1: p
`;

export const tableauTour: Tour = async (code, step) => {
  const { page, panel, editor } = code;

  await step('an S4 proof is typed into an empty file, with a mistake that shows on its line', async () => {
    await code.create('s4.tableau', '');
    await code.statusBar('Modal tableau');
    await code.statusBar('nothing to check yet');
    await page.keyboard.type('theorem four in S4: box p -> box box p\n1: box p\n1: ~box box p\n1.1: ~box p\n1.2: box p\nx');
    await code.statusBar('rejected in S4');
    await code.squiggleOn(/^\s*1\.2:/);
  });

  await step('mending the line certifies the proof without a save', async () => {
    await code.replace('\n\n\n\n  1.2', '2', '1');
    await code.statusBar('certified in S4');
    await editor.locator('.squiggly-error').first().waitFor({ state: 'detached' });
    assert.match(await code.saved('s4.tableau'), /^ {2}1\.1: box p$/m);
  });

  await step('a LaTeX command completes to its symbol', async () => {
    await code.create('symbol.tableau', 'theorem t: ');
    await page.keyboard.press('End');
    await page.keyboard.type('\\bo');
    await page.keyboard.press('Control+Space');
    await page.locator('.suggest-widget .monaco-list-row', { hasText: '\\box' }).click();
    assert.equal(await code.saved('symbol.tableau'), 'theorem t: □');
  });

  await step('axiom K is proved as a tableau by clicks alone', async () => {
    await code.create('clicks.tableau', AXIOM_K);
    await code.command('modalcert: Show proof panel');
    await code.clickAndAwaitMove(panel.locator('.node.movable').first());
    await code.screenshot('tableau moves');
    await panel.locator('.moves button').first().hover();
    await page.mouse.down();
    await page.waitForTimeout(600);
    assert.equal(await page.locator('.editor-group-container.active .monaco-editor.focused').count(), 1, 'the click took the keyboard');
    await code.move(() => page.mouse.up());
    await code.proveByClicks();
    assert.doesNotMatch(await code.saved('clicks.tableau'), /_/);
  });

  await step('an S4.2 proof is clicked, in the notation of its first line', async () => {
    await code.create('convergent.tableau', 'theorem t in S4.2: ◇□p → □◇p\n  1. ¬(◇□p → □◇p) (w)  (Ass.)\n  _\n');
    await code.command('modalcert: Show proof panel');
    for (const line of ['¬(◇□p → □◇p) (w)', '◇□p (w)', '¬□◇p (w)']) {
      await code.clickAndAwaitMove(panel.locator('.node.movable', { hasText: line }).last());
    }
    await code.clickAndAwaitMove(panel.locator('.node.movable', { hasText: 'wRu' }).locator('.label'));
    await code.screenshot('frame moves');
    for (const line of ['□p (v)', '¬◇p (u)']) {
      await panel.locator('.moves button', { hasText: line }).click();
      await code.clickAndAwaitMove(panel.locator('.moves button', { hasText: 'p (t)' }));
    }
    await code.clickAndAwaitMove(panel.locator('.moves button.closes').first());
    await panel.locator('.verdict.certified', { hasText: 'S4.2' }).waitFor();
    assert.match(await code.saved('convergent.tableau'), /^ {2}\d+\. vRt +\(4, 6\)$/m);
  });

  await step('completion opens again after each line, until the tableau is closed', async () => {
    await code.create('keys.tableau', AXIOM_K);
    await code.moveTo(AXIOM_K, '_');
    await code.proveByCompletion();
    assert.doesNotMatch(await code.saved('keys.tableau'), /_/);
    await code.statusBar('certified');
  });

  await step('the panel follows the cursor through a document, in both themes and widths', async () => {
    await code.create('axioms.tableau', SHOWCASE);
    await code.moveTo(SHOWCASE, '1.1: p → q');
    await panel.locator('.node.current', { hasText: '1.1: p → q' }).waitFor();
    await code.line(/6\.\s1\.1:\sp.*from\s2/).waitFor();
    for (const theme of ['light', 'dark']) {
      await code.useTheme(theme);
      for (const width of [1050, 1440]) {
        await code.resize(width);
        await code.showsWhole('header', '.worlds');
        await code.screenshot(`tableau ${theme} ${width}`);
      }
    }
    await code.useTheme('light');
    await code.moveTo(SHOWCASE, 'sees');
    await panel.locator('.verdict.certified', { hasText: 'countermodel verified' }).waitFor();
    await panel.locator('.countermodel .world').nth(1).waitFor();
  });

  await step('a closure shows the lines that it pairs, as in the manual', async () => {
    await code.command('View: Close Other Editors in Group');
    await code.command('View: Toggle Primary Side Bar Visibility');
    await code.resize(1120, 660);
    await code.moveTo(SHOWCASE, ', 7');
    await panel.locator('.node.closed.current').waitFor();
    await code.screenshot('editor');
    await code.resize();
    await code.command('View: Toggle Primary Side Bar Visibility');
  });
};
