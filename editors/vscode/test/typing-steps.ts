// Whole proofs typed key by key, with the settings that a new user has.
import assert from 'node:assert/strict';
import { eventually } from '../../shared/test/browser';
import { CERTIFICATE, HOMEWORK, keysOf, SPEEDS, SYMBOLS, WORLDS } from '../../shared/test/typed-proofs';
import type { Tour } from './workbench';

export const typingTour: Tour = async (code, step) => {
  const { page, panel, editor } = code;
  const marks = editor.locator('.squiggly-error, .squiggly-warning, .squiggly-info');
  const type = async (text: string, delay: number): Promise<void> => {
    for (const line of keysOf(text).split(/(?=\n)/)) {
      await page.keyboard.type(line, { delay });
      if (delay > 0) await page.waitForTimeout(5 * delay);
    }
  };

  for (const [speed, delay] of Object.entries(SPEEDS)) {
    await step(`a homework with splits and a countermodel is typed at ${speed}`, async () => {
      await code.create(`homework-${delay}.tableau`, '');
      await code.statusBar('nothing to check yet');
      await type(HOMEWORK, delay);
      const meant = HOMEWORK.replace(/\\\w+/g, (command) => SYMBOLS[command] ?? command);
      await code.savesAs(`homework-${delay}.tableau`, meant);
      await code.statusBar(/2 proofs certified, 1 countermodel verified/);
    });

    await step(`a tense proof in Priest's notation, and a split in three, are typed at ${speed}`, async () => {
      await code.create(`worlds-${delay}.tableau`, '');
      await code.statusBar('nothing to check yet');
      await type(WORLDS, delay);
      await code.savesAs(`worlds-${delay}.tableau`, WORLDS);
      await code.statusBar('2 of 2 problems certified');
    });

    await step(`a Checkers certificate is typed at ${speed}`, async () => {
      await code.create(`typed-${delay}.mcert`, '');
      await code.statusBar('nothing to check yet');
      await type(CERTIFICATE, delay);
      assert.equal(keysOf(await code.saved(`typed-${delay}.mcert`)), keysOf(CERTIFICATE));
      await code.statusBar('certified in K');
    });
  }

  await step('a proof is unfinished, and none of its lines is marked wrong', async () => {
    await code.create('open.tableau', '');
    await code.statusBar('nothing to check yet');
    await code.command('modalcert: Show proof panel');
    await panel.locator('.notice').waitFor();
    for (const [keys, state] of [
      ['theorem t: p | q, ~p |- q\n_', '1 open branch'],
      ['- 1: p', '2 open branches'],
      ['\nx', '1 open branch'],
    ] as const) {
      if (keys.startsWith('-')) await page.keyboard.press('Backspace');
      await type(keys, 30);
      await code.statusBar(`unfinished in K: ${state}`);
      await panel.locator('.verdict.unfinished', { hasText: state }).waitFor();
      await editor.locator('.codelens-decoration a', { hasText: /^unfinished/ }).waitFor();
      await eventually('no mark', async () => await marks.count() === 0);
      assert.equal(await panel.locator('.node.failed').count(), 0);
      await code.screenshot(`unfinished ${keys}`);
    }
    await type('\n- 1: q\nx', 30);
    await panel.locator('.verdict.certified').waitFor();
  });

  await step('Tab takes a suggestion, and so does Enter once one is chosen', async () => {
    await code.create('chosen.tableau', '');
    await code.statusBar('nothing to check yet');
    for (const [typed, keys] of [['theorem t: \\bo', ['Tab']], ['p -> \\di', ['ArrowDown', 'Enter']]] as const) {
      await type(typed, 30);
      await page.locator('.suggest-widget.visible .monaco-list-row', { hasText: typed.slice(-3) }).first().waitFor();
      for (const key of keys) await page.keyboard.press(key);
    }
    assert.equal(await code.saved('chosen.tableau'), 'theorem t: □p -> ◇');
  });
};
