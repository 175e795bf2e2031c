// Writing a certificate format from an empty file, led by the errors, the hovers and the panel.
import assert from 'node:assert/strict';
import { eventually, read } from '../../shared/test/browser';
import type { Tour } from './workbench';

const certificate = read('examples/nested/axiom-k.mcert');
const clauses = read('examples/nested/nested.mod').replace(/^%.*\n/gm, '').split(/(?<=\.)\n+/).map((it) => it.replace(/\s+/g, ' ').trim());

/** The example's clauses that start so. */
function starting(...starts: string[]): string[] {
  return clauses.filter((clause) => starts.some((start) => clause.startsWith(start)));
}

/** What the panel says is missing, and the clauses that its author then writes. */
const ROUNDS: [RegExp, string[]][] = [
  [/no clause defines orNeg_kc/, starting('orNeg_kc (nested')],
  [/no clause defines store_kc/, starting('store_kc')],
  [/no clause defines decide_ke/, starting('decide_ke', 'principal')],
  [/no clause defines release_ke/, starting('release_ke')],
  [/no clause defines all_kc/, starting('all_kc')],
  [/no clause of orNeg_kc fits[^]*¬R\(1, 1\.1\) ∨⁻ 1\.1: q/, starting('orNeg_kc (naming')],
  [/no clause defines some_ke/, starting('some_ke')],
  [/no clause defines andPos_k or andPos_ke/, starting('andPos_ke', 'initial_ke by-edge')],
  [/no clause defines andNeg_kc/, starting('andNeg_kc')],
  [/no clause of initial_ke fits/, starting('initial_ke (nested')],
];

export const specificationTour: Tour = async (code, step) => {
  const { page, panel, editor } = code;
  const hover = (text: RegExp): Promise<void> => page.locator('.monaco-hover:visible', { hasText: text }).waitFor();

  await step('a certificate says which specification it lacks', async () => {
    await code.create('nested-k.mcert', certificate);
    await code.statusBar('malformed');
    await code.squiggleOn(/accumulate\snested/);
    await code.command('modalcert: Show proof panel');
    await panel.locator('.unreadable', { hasText: 'there is no nested.mod' }).waitFor();
    await code.create('nested.mod', '');
  });

  await step('each error says which clause to type next, until the proof is certified', async () => {
    for (const [error, next] of ROUNDS) {
      await code.open('nested-k.mcert');
      await eventually(String(error), async () => error.test((await panel.locator('.goal .error').allInnerTexts()).join()));
      await code.screenshot(`specification ${next[0]?.slice(0, 16) ?? ''}`);
      await code.open('nested.mod');
      await page.keyboard.press('Control+End');
      await page.keyboard.type(`${next.join('\n')}\n`, { delay: 5 });
      await code.statusBar('Modal certificate');
      assert.ok((await code.saved('nested.mod')).endsWith(`${next.join('\n')}\n`), code.contents('nested.mod'));
    }
    await code.statusBar('specification');
    await code.screenshot('a specification');
    await code.open('nested-k.mcert');
    await code.statusBar('certified');
  });

  await step('hovers show the sequent of a step and the formula of an index', async () => {
    for (const [place, shown] of [['push minor', /used at the sequent.*⟨goal, 1: □q⟩/], ['not-q))', /1\.1: ¬q in the sequent/]] as const) {
      await code.moveTo(certificate, place);
      await code.command('Show or Focus Hover');
      await hover(shown);
      await code.screenshot(`hover on ${place}`);
      await page.keyboard.press('Escape');
    }
  });

  await step('the panel steps through the derivation, with the clause of each step', async () => {
    await panel.locator('.node', { hasText: 'making 1.1' }).click();
    await code.cursorAt(certificate, 'open goal');
    await panel.locator('.description', { hasText: /The clause \(nested\.mod:\d+\): all_kc/ }).waitFor();
  });

  await step('go to definition opens the specification, where a slip gets a warning', async () => {
    await code.moveTo(certificate, 'nested.\n\nmodal');
    await page.keyboard.press('F12');
    await page.locator('.editor-instance .monaco-editor.focused[data-uri$="/nested.mod"]').waitFor();
    await page.keyboard.type('true_ke Lonely.\n');
    await editor.locator('.squiggly-warning').waitFor();
  });
};
