// A teacher sets a sheet, a student answers it, and the teacher grades the answers.
import assert from 'node:assert/strict';
import type { Tour } from './workbench';

const QUESTIONS = [
  'exercise proof in KT: box p -> dia p',
  'exercise branch in K: dia p -> box p',
  'exercise sets in S4: p -> box dia p',
];

const MODEL = `model lecture in K:
  W = {w, v, u}
  R = {(w, v), (v, v)}
  V(p) = {v}
  w |= box p
  dia p at _
`;

export const exerciseTour: Tour = async (code, step) => {
  const { page, panel, editor } = code;
  const type = (keys: string): Promise<void> => page.keyboard.type(keys, { delay: 25 });
  const sheet = `${QUESTIONS.join('\n')}\n`;

  await step('a model is typed, and the panel marks where the subformula at the cursor holds', async () => {
    await code.create('lecture.tableau', '');
    await code.statusBar('nothing to check yet');
    await type(MODEL.replace(/^ +/gm, ''));
    await code.savesAs('lecture.tableau', MODEL);
    await code.command('modalcert: Show proof panel');
    await panel.locator('h2.title', { hasText: 'lecture' }).waitFor();
    await code.moveTo(MODEL, 'dia p');
    await panel.locator('.marks', { hasText: '◇p holds' }).waitFor();
    assert.deepEqual(await panel.locator('.world.marked .prefix').allTextContents(), ['w', 'v']);
    assert.equal(await panel.locator('.world.failed').count(), 0);
  });

  await step('a sheet is set, and nothing says which statements are valid', async () => {
    await code.create('sheet.tableau', '');
    await code.statusBar('nothing to check yet');
    await type(sheet);
    await code.savesAs('sheet.tableau', sheet);
    await code.statusBar('3 of 3 problems unfinished');
    assert.equal(await editor.locator('.squiggly-error, .squiggly-info').count(), 0);
  });

  await step('a student answers with a model, and is shown no marks in it', async () => {
    await code.create('student.tableau', sheet);
    await page.keyboard.press('Control+End');
    await page.keyboard.press('Backspace');
    await type('\nW = {w, v}\nR = {(w, w), (w, v)}');
    await code.squiggleOn(/R\s=/);
    await page.keyboard.press('ArrowLeft');
    await type(', (v, v)');
    await page.keyboard.press('End');
    await type('\nV(p) = {w}');
    await panel.locator('.verdict.certified', { hasText: 'countermodel verified' }).waitFor();
    await code.moveTo(sheet, 'box dia p');
    await panel.locator('.countermodel .world.failed').waitFor();
    assert.equal(await panel.locator('.world.marked').count(), 0);
  });

  await step('clicks give an open branch, with its model', async () => {
    await code.moveTo(sheet, 'branch');
    // The picture has this line before it is written.
    await panel.locator('.moves button', { hasText: '¬(◇p → □p)' }).click();
    await panel.getByText('The negation of the conclusion.').waitFor();
    // Each line that is chosen, and the last line that its move writes. Only the chosen line has moves.
    for (const [place, line, written] of [[0, '¬(◇p → □p)', /3\.\s1:/], [1, '1: ◇p', /1\.1:/], [2, '1: ¬□p', /1\.2:/]] as const) {
      if (place > 0) {
        await panel.locator('.moves', { hasText: place === 1 ? '1: ¬□p' : 'Choose the line' }).waitFor();
        assert.equal(await panel.locator('.moves button', { hasText: line }).count(), 0);
        await panel.locator('.node').nth(place).click();
      }
      const choice = panel.locator('.moves button', { hasText: line }).last();
      await choice.waitFor();
      assert.equal(await panel.locator('.moves .role, .countermodel .world').count(), 0);
      await code.clickAndAwaitMove(choice);
      await code.line(written).waitFor();
    }
    await code.screenshot('exercise offers open');
    await panel.locator('.moves button', { hasText: 'open' }).click();
    await panel.locator('.verdict.certified', { hasText: 'countermodel verified' }).waitFor();
    await panel.locator('.countermodel .world').nth(2).waitFor();
  });

  await step('a short cut is refused, and the typed proof is certified', async () => {
    await code.moveTo(sheet, 'proof');
    await page.keyboard.press('End');
    await type('\n1: ~(box p -> dia p)\n1: box p\n1: ~dia p\n1: p\nx');
    await code.squiggleOn(/^\s*x/);
    await page.keyboard.press('Backspace');
    await type('1: ~p\nx');
    await code.statusBar('1 proof certified, 2 countermodels verified');
  });

  await step('in an exam, nothing is marked and there are no moves', async () => {
    await code.create('exam.tableau', 'help marks off\nexercise e in K: box p -> p\n  points 2\n  1: ~(box p -> p)\n  1: q\n');
    await code.statusBar('not marked');
    await panel.locator('.verdict', { hasText: 'not marked' }).waitFor();
    assert.equal(await editor.locator('.squiggly-error').count() + await panel.locator('.node.failed, .moves:visible').count(), 0);
    await code.screenshot('exam');
    await code.open('student.tableau');
  });

  await step('the answers are graded', async () => {
    await code.saved('student.tableau');
    assert.match(code.modalcert('grade', '--csv', 'sheet.tableau', 'student.tableau'), /^student\.tableau,right,right,right,3$/m);
  });
};
