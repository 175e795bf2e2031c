// The walkthrough, and the commands that make, export and check files.
import assert from 'node:assert/strict';
import { eventually, read } from '../../shared/test/browser';
import { type Tour, type Workbench } from './workbench';

async function answerQuestions(code: Workbench, formula: string, logic: string, form: string): Promise<void> {
  await code.page.locator('.quick-input-message', { hasText: 'Use box' }).waitFor();
  await code.answer(formula);
  await code.page.getByPlaceholder('Logic').waitFor();
  // A person reads the list first, and whatever would take the keyboard has its chance.
  await code.page.waitForTimeout(600);
  await code.answer(logic, logic);
  await code.page.getByPlaceholder('What to write').waitFor();
  await code.answer(form, form);
}

export const walkthroughTour: Tour = async (code, step) => {
  const { page, panel } = code;
  const item = (id: string) => page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
  const tick = (id: string) => item(id).locator('.codicon.complete');
  const back = () => page.locator('.tab', { hasText: /Walkthrough|Welcome/ }).click();
  const press = async (id: string, button: string): Promise<void> => {
    await back();
    await item(id).locator('.step-title').click();
    // A person sees the button only when its step has unfolded, at the end of which the step takes the focus.
    await page.waitForTimeout(600);
    await item(id).getByRole('button', { name: button }).click();
  };

  await step('its first button asks its questions, and the step is ticked only with an answer', async () => {
    await code.command('Welcome: Open Walkthrough');
    await page.getByPlaceholder('Select a walkthrough').waitFor();
    await code.answer('modalcert', 'Get started with modalcert');
    await press('prove', 'New certificate');
    await page.locator('.quick-input-message', { hasText: 'Use box' }).waitFor();
    await page.keyboard.press('Escape');
    await page.locator('.quick-input-widget').waitFor({ state: 'hidden' });
    assert.equal(await tick('prove').count(), 0);
    await press('prove', 'New certificate');
    await answerQuestions(code, 'box (p -> q) -> box p -> box q', 'K', 'Tableau with its proof');
    await code.statusBar('certified in K');
    assert.match(await code.saved('proof.tableau'), /^theorem/m);
    await back();
    await tick('prove').waitFor();
  });

  await step('its second button shows that proof', async () => {
    await press('see', 'Show proof panel');
    await panel.locator('.verdict.certified').waitFor();
    await tick('see').waitFor();
  });

  await step('that button also finds a proof whose tab is covered', async () => {
    await page.getByRole('tab', { name: /^Proof/ }).click({ button: 'middle' });
    await code.open('s4.mcert');
    await back();
    await page.locator('.tab', { hasText: 's4.mcert' }).click({ button: 'middle' });
    await press('see', 'Show proof panel');
    await panel.locator('.verdict.certified').waitFor();
  });

  await step('its third button opens a proof to click through', async () => {
    await press('build', 'Open axiom K');
    await panel.locator('h2.title', { hasText: 'distribution' }).waitFor();
    await code.proveByClicks();
    await code.saved('axiom-k.tableau');
    await back();
    await tick('build').waitFor();
  });

  for (const [id, button, file, verdict] of [
    ['type', 'Open an exercise', 'exercise', 'certified in K'],
    ['refute', 'Open a false statement', 'model', 'countermodel verified'],
  ] as const) {
    await step(`its page on the ${file} can be typed as it says`, async () => {
      await press(id, button);
      await panel.locator('.verdict.unfinished').waitFor();
      assert.ok(await item(id).isVisible(), 'the instructions stay in view');
      await page.keyboard.type(read(`editors/vscode/walkthrough/${id}.md`).replace(/^.*?```|\n```.*/gs, ''), { delay: 40 });
      await code.statusBar(verdict);
      await code.saved(`${file}.tableau`);
    });
  }

  await step('its next button opens a mistake that can be mended as it says', async () => {
    await press('repair', 'Open a wrong proof');
    await panel.locator('.node.failed').first().waitFor();
    await code.squiggleOn(/5\.\s1\.2:/);
    await code.screenshot('mistake');
    await code.replace(read('editors/shared/documents/mistake.tableau'), '1.2', '1.1');
    await code.statusBar('certified');
    await code.saved('mistake.tableau');
  });

  await step('its last button opens a certificate, and no setting has changed', async () => {
    await press('read', 'Open a certificate');
    await panel.locator('h2.title', { hasText: 'a box distributes' }).waitFor();
    await panel.getByRole('button', { name: 'tableau', exact: true, pressed: true }).waitFor();
    await code.statusBar('certified in K');
    await code.saved('certificate.mcert');
    await back();
    await tick('read').waitFor();
  });
};

export const commandsTour: Tour = async (code, step) => {
  const { page, panel } = code;
  const activeTab = (name: string) => page.locator('.tab.active', { hasText: name }).waitFor();

  await step('a formula becomes a certificate, after a syntax error', async () => {
    await code.command('modalcert: New certificate from formula');
    await answerQuestions(code, 'box p -> -> p', 'S4', 'Checkers certificate with its proof');
    await page.locator('.quick-input-message', { hasText: /expected/i }).waitFor();
    await code.answer('box p -> box box p');
    await activeTab('proof.mcert');
    await code.statusBar(/certified in .*transitive/);
    assert.match(await code.saved('proof.mcert'), /modalProblem/);
  });

  await step('a statement comes alone, with its moves', async () => {
    await code.command('modalcert: New certificate from formula');
    await answerQuestions(code, 'box p -> p', 'S4', 'Checkers certificate to prove myself');
    await activeTab('proof-2.mcert');
    await panel.locator('.moves button').first().waitFor();
    assert.doesNotMatch(await code.saved('proof-2.mcert'), /dectree/);
  });

  await step('a false formula opens as a countermodel with its picture', async () => {
    await code.command('modalcert: New certificate from formula');
    await answerQuestions(code, 'box p -> box box p', 'KD5', 'Checkers certificate with its proof');
    await activeTab('countermodel.tableau');
    await code.statusBar('countermodel verified');
    await panel.locator('.countermodel .world.failed').waitFor();
    await code.saved('countermodel.tableau');
  });

  await step('the picture is saved as SVG and copied as LaTeX', async () => {
    await code.open('s4.mcert');
    await panel.locator('h2.title', { hasText: 'T and 4' }).waitFor();
    await panel.getByRole('button', { name: 'export' }).click();
    await code.answer('Save as SVG', 'Save as SVG');
    const name = page.locator('.quick-input-box input:visible');
    await eventually('a proposed name', async () => (await name.inputValue()).endsWith('/s4.svg'));
    await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    assert.match(await eventually('the picture', () => code.contents('s4.svg')), /^<svg .*T and 4/);

    await panel.getByRole('button', { name: 'export' }).click();
    await code.answer('Copy as LaTeX', 'Copy as LaTeX');
    await code.statusBar('Copied the picture');
    assert.match(await page.evaluate<string>('navigator.clipboard.readText()'), /\\begin\{forest\}/);
  });

  await step('the errors of unopened files are listed, until they are mended', async () => {
    const mistake = read('editors/shared/documents/mistake.tableau');
    code.write('deep/unopened.tableau', mistake);
    await code.command('modalcert: Check workspace');
    await page.locator('.notification-list-item', { hasText: /Checked the workspace: \d+ certified.* rejected/ }).waitFor();
    await page.getByPlaceholder('Filter (e.g. text').click();
    await page.keyboard.type('unopened.tableau');
    const listed = page.locator('.markers-panel .monaco-list-row', { hasText: 'unopened.tableau' }).first();
    await listed.waitFor();
    await code.screenshot('workspace');
    code.write('deep/unopened.tableau', mistake.replace('1.2', '1.1'));
    await listed.waitFor({ state: 'detached' });
  });

  await step('a missing server is explained, and a restart recovers', async () => {
    await code.open('s4.mcert');
    code.configure({ 'modalcert.server.path': '/no/such/modalcert' });
    await page.locator('.notification-list-item', { hasText: 'Correct the setting' }).waitFor();
    await code.statusBar('no server');
    code.configure({});
    await code.statusBar('certified');
    await code.command('modalcert: Show server log');
    // Only the last lines of a log are on the page, so they cannot be counted.
    const start = page.locator('.output-view .view-line', { hasText: 'Starting' }).first();
    await start.waitFor();
    await code.command('View: Clear Output');
    await start.waitFor({ state: 'detached' });
    await code.command('modalcert: Restart server');
    await start.waitFor();
    await code.statusBar('certified');
  });
};
