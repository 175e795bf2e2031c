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

  const fill = async (typed: string, tabs: number): Promise<void> => {
    await type(typed, 30);
    for (let pressed = 0; pressed < tabs; pressed++) await page.keyboard.press('Tab');
  };
  const suggest = async (typed: string, offered: string): Promise<void> => {
    await type(typed, 30);
    await page.locator('.suggest-widget.visible .monaco-list-row', { hasText: offered }).first().waitFor();
    await page.keyboard.press('Tab');
  };

  await step('Tab leads through a template, and takes a suggestion in its last gap', async () => {
    await code.create('template.mcert', '');
    await code.statusBar('nothing to check yet');
    await suggest('modalP', 'modalProblem');
    await fill('mine', 2);
    await suggest('dec', '¬p ∧ p');
    await code.line(/dectree\seind/).waitFor();
    assert.match(await code.saved('template.mcert'), /"mine"[^]*\(dectree eind none \[\s*_\]\)\s*\[\]\)\./);
  });

  await step('the closures of essential evidence bring their boxinfos', async () => {
    await code.create('closures.mcert', '');
    await code.statusBar('nothing to check yet');
    await suggest('essential', 'essential');
    await fill('mine', 1);
    await page.keyboard.insertText('dia (-- p) !! box (++ p)');
    await page.keyboard.press('Tab');
    await suggest('clo', '1.1: ¬p');
    await code.line(/boxinfo/).waitFor();
    await code.saved('closures.mcert');
    await code.statusBar('certified in K');
  });

  await step('Tab completes a symbol inside a template, and leaves the numbers of a closure to the author', async () => {
    await code.create('closed.tableau', '');
    await code.statusBar('nothing to check yet');
    await suggest('theo', 'theorem');
    await fill('t', 2);
    await suggest('\\bo', '□');
    await type('p |- □p', 30);
    await page.keyboard.press('Control+End');
    await page.keyboard.press('Backspace');
    await type('3. 1: □p\n5. 1: ~□p', 30);
    await suggest('\nx', '3, 5');
    await type('5, 3', 30);
    await code.savesAs('closed.tableau', 'theorem t in K: □p |- □p\n  3. 1: □p\n  5. 1: ~□p\n  × 5, 3');
  });

  await step('commands become symbols even if the server answers only after typing elsewhere and a paste', async () => {
    await code.create('slow.tableau', '');
    await code.statusBar('nothing to check yet');
    await code.withServerPaused(async () => {
      await type('\\box p \\to p', 30);
      await page.keyboard.press('Home');
      await page.keyboard.insertText('theorem t: ');
      await type('\\dia q |- ', 30);
    });
    await code.savesAs('slow.tableau', 'theorem t: ◇ q |- □ p → p');
  });
};
