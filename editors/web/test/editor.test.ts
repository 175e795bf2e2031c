// Writing proofs in the page's editor.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { eventually, read } from '../../shared/test/browser';
import { CERTIFICATE, DERIVATIONS, HOMEWORK, KEYS_OF_DERIVATIONS, keysOf, SPEEDS, SYMBOLS, WORLDS } from '../../shared/test/typed-proofs';
import { IS_FIREFOX, pigeons, Site } from './site';

const site = await Site.launch();
after(site.close);

for (const [speed, delay] of Object.entries(SPEEDS)) {
  void test(`a homework is typed key by key at ${speed}`, () => site.visit(async (visit) => {
    await visit.pick('New', 'Tableau document');
    await visit.verdict('nothing to check yet');
    await visit.page.keyboard.type(keysOf(HOMEWORK), { delay });
    await visit.verdict('2 proofs certified, 1 countermodel verified');
    assert.equal((await visit.text()).trimEnd(), HOMEWORK.replace(/\\\w+/g, (command) => SYMBOLS[command] ?? command).trimEnd());
  }));
}

void test('named worlds and a certificate are typed key by key', () => site.visit(async (visit) => {
  await visit.pick('New', 'Tableau document');
  await visit.page.keyboard.type(keysOf(WORLDS), { delay: 10 });
  await visit.verdict('2 of 2 problems certified');
  assert.equal((await visit.text()).trimEnd(), WORLDS.trimEnd());

  await visit.pick('New', 'Certificate');
  await visit.page.keyboard.type(keysOf(CERTIFICATE), { delay: 10 });
  await visit.verdict('certified');
  assert.equal(keysOf(await visit.text()), keysOf(CERTIFICATE));
}));

void test('a derivation in each style is typed, and deleting a line renumbers', () => site.visit(async (visit) => {
  const { keyboard } = visit.page;
  await visit.pick('New', 'Tableau document');
  await keyboard.type(KEYS_OF_DERIVATIONS, { delay: 10 });
  await visit.verdict('3 of 3 problems certified');
  assert.equal((await visit.text()).trimEnd(), DERIVATIONS.trimEnd());

  const { x, y } = await visit.pointOf('&E 4', '&E');
  await visit.page.mouse.click(x, y);
  await visit.screenshot('deduction');
  for (const key of ['ArrowUp', 'End']) await keyboard.press(key);
  await keyboard.type('\nq  &E 4', { delay: 10 });
  await eventually('new numbers', async () => (await visit.text()).includes('8. r -> box p  ->I 2-7'));
  await keyboard.press('Control+Shift+K');
  await eventually('the old numbers', async () => (await visit.text()).trimEnd() === DERIVATIONS.trimEnd());
}));

void test('the first document is proved by clicks, which can be undone', () => site.visit(async (visit) => {
  const before = await visit.text();
  await visit.proveByMoves((move) => move.click());
  await visit.verdict('certified');
  assert.equal(await visit.panel.locator('.node.closed').count(), 2);
  await visit.screenshot('clicked');
  for (let undone = 0; undone < 12; undone++) await visit.button('Undo').click();
  assert.equal(await visit.text(), before);
}));

void test('completion offers the next line', () => site.visit(async (visit) => {
  await visit.edit('next.tableau', 'theorem t: box p |- box p | q\n  1. 1: box p\n  2. 1: ~(box p | q)');
  await visit.page.keyboard.press('Control+End');
  await visit.page.keyboard.press('Enter');
  await visit.page.keyboard.press('Control+Space');
  await visit.page.getByRole('option', { name: /1: ¬□p/ }).click();
  assert.match(await visit.text(), /^ {2}3\. 1: ~box p +from 2$/m);
}));

void test('completion fills the holes of a certificate', () => site.visit(async (visit) => {
  await visit.edit('holes.mcert', 'modalProblem "m" (++ p !! -- p) (fitcert [] _ []).');
  for (let steps = 0; steps < 2; steps++) {
    const { x, y } = await visit.pointOf('_', '_');
    await visit.page.mouse.click(x, y);
    await visit.page.keyboard.press('Control+Space');
    await visit.page.locator('.cm-tooltip-autocomplete').waitFor();
    await visit.page.keyboard.press('Tab');
    await visit.page.locator('.cm-tooltip-autocomplete').waitFor({ state: 'detached' });
  }
  await visit.verdict('certified');
  assert.match(await visit.text(), /dectree eind none \[\s*\(dectree \(lind eind\) \(rind eind\) \[\]\)/);
}));

void test('a wrong dectree node is marked, an index is hovered, and a quick fix mends it', () => site.visit(async (visit) => {
  await visit.pick('Examples', 'A certificate with a wrong node');
  await visit.verdict('rejected');
  const marked = visit.page.locator('.cm-line', { has: visit.page.locator('.cm-lintRange-error') });
  assert.match(await marked.innerText(), /dectree \(lind World\)/);

  const { x, y } = await visit.pointOf('(dectree (rind eind) World', 'rind');
  await visit.page.mouse.move(x, y);
  await visit.page.locator('.cm-tooltip-hover', { hasText: /1: .*p.*q/ }).waitFor();
  await visit.screenshot('hover');

  await visit.page.getByRole('group', { name: 'Quick fixes' }).getByRole('button').first().click();
  await visit.verdict('certified');
  assert.equal(await marked.count(), 0);
  assert.match(await visit.text(), /dectree \(lind World\) \(rind Split\) \[\]/);
}));

void test('a format of one’s own is explained in the page, and one that loops stalls nothing', () => site.visit(async (visit) => {
  await visit.pick('Examples', 'A certificate format of your own');
  await visit.verdict('certified');
  const sound = await visit.text();
  await visit.page.keyboard.press('Control+End');
  await visit.panel.locator('.node', { hasText: 'making 1.1' }).click();
  await visit.panel.locator('.description', { hasText: /The clause \(line \d+\): all_kc/ }).waitFor();
  const { x, y } = await visit.pointOf('(push minor here', 'minor');
  await visit.page.mouse.move(x, y);
  await visit.page.locator('.cm-tooltip-hover', { hasText: '1: ◇¬p in the sequent' }).waitFor();
  await visit.screenshot('own-format');

  await visit.page.keyboard.press('Control+Home');
  await visit.page.keyboard.insertText('release_ke C D :- release_ke C D.\n');
  await visit.button('Stop').waitFor();
  await visit.button('Undo').click();
  await visit.verdict('certified');
  assert.equal(await visit.text(), sound);
}));

void test('each example opens with its verdict', () => site.visit(async (visit) => {
  await visit.button('Examples').click();
  const examples = await visit.page.locator('.options button:not(.quiet)').allTextContents();
  await visit.page.keyboard.press('Escape');
  assert.ok(examples.length > 5);
  for (const example of examples) {
    await visit.pick('Examples', example);
    const tone = /mistake|wrong/.test(example) ? 'rejected' : /to click|exercises/.test(example) ? 'unfinished' : 'certified';
    await visit.page.locator(`.advice .outcome.${tone}`).waitFor();
  }
}));

void test('a picture is exported as SVG and as LaTeX', () => site.visit(async (visit) => {
  await visit.pick('Examples', 'A finished tableau');
  await visit.verdict('certified');
  const svg = await visit.download(() => visit.pick('export', /Save.*SVG/));
  assert.equal(svg.name, 'axiom-k.svg');
  assert.match(svg.text, /^<svg [^]*□q/);
  await visit.pick('export', /Copy.*LaTeX/);
  await visit.told('Copied');
  assert.match(await visit.clipboard(), /\\begin\{forest\}/);
}));

void test('markup in a document stays text in the panel and in a hover', () => site.visit(async (visit) => {
  await visit.edit('hostile.mcert', read('tests/pictures/hostile.mcert'));
  await visit.panel.locator('.title', { hasText: '<script>' }).waitFor();
  const { x, y } = await visit.pointOf('dectree', 'eind');
  await visit.page.mouse.move(x, y);
  await visit.page.locator('.cm-tooltip-hover').waitFor();
  assert.equal(await visit.page.locator('main :is(script, img, a), .cm-tooltip :is(script, img, a)').count(), 0);
}));

void test('a long check can be stopped, and an edit does not wait for it', () => site.visit(async (visit) => {
  await visit.edit('hard.tableau', `theorem hard: ${pigeons(11)}\n  _\n`);
  await visit.verdict('working');
  await visit.button('Stop').click();
  await visit.verdict('Stopped');
  await visit.button('Check again').click();
  await visit.verdict('working');
  await visit.page.keyboard.press('Control+a');
  await visit.page.keyboard.type('theorem easy: p |- p\n1: p\n1: ~p\nx');
  await visit.verdict('certified');
}));

void test('symbols and completion go on working during a long check', () => site.visit(async (visit) => {
  await visit.edit('hard.tableau', `theorem hard: ${pigeons(11)}\n  _\n`);
  await visit.page.keyboard.press('Control+End');
  await visit.page.keyboard.type('theorem t: \\box p \\to \\di', { delay: 30 });
  await visit.content.getByText('→').last().waitFor();
  await visit.page.getByRole('option', { name: '◇' }).waitFor();
  await visit.page.keyboard.press('Tab');
  await visit.verdict('working');
  assert.match(await visit.text(), /theorem t: □ p → ◇$/);
}));

void test('no limit comes with advice on flags', () => site.visit(async (visit) => {
  await visit.edit('hard.tableau', `theorem hard: ${pigeons(11)}\n  _\n`);
  await visit.page.locator('.problem', { hasText: /limit of .* was reached$/ }).waitFor();
}));

void test('x and Tab leave the numbers to the author', () => site.visit(async (visit) => {
  await visit.edit('close.tableau', 'theorem t: p ⊢ p\n  3. 1: p\n  5. 1: ¬p');
  await visit.page.keyboard.press('Control+End');
  await visit.page.keyboard.type('\nx');
  await visit.page.getByRole('option', { name: '3, 5' }).waitFor();
  await visit.page.keyboard.press('Tab');
  await visit.page.keyboard.type('5, 3');
  assert.match(await visit.text(), /\n {2}× 5, 3$/);
}));

void test('F8 goes to the error and not to a note, and its fix is in view under a long message', () => site.visit(async (visit) => {
  await visit.edit('wrong.tableau', 'theorem t: □p ⊢ □p\n  1.1: ¬p\n  1: p\n  ×');
  await visit.page.locator('.cm-lintRange-info').first().waitFor();
  await visit.page.keyboard.press('F8');
  assert.equal(await visit.page.locator('.cm-activeLine').textContent(), '  1: p');
  assert.match(await visit.page.locator('.fixes button').first().innerText(), /^Use the prefix/);

  await visit.edit('false.tableau', `theorem t: ${'◇'.repeat(9)}p ⊢ q\n  _`);
  const fix = visit.page.getByRole('button', { name: 'Replace the proof with the countermodel' });
  await fix.waitFor();
  const [box, place] = [await visit.page.locator('.advice').boundingBox(), await fix.boundingBox()];
  assert.ok(box && place && place.y + place.height <= box.y + box.height);
  await visit.screenshot('long-message');
}));

void test('the switch in the panel chooses the reading of the error too', () => site.visit(async (visit) => {
  const tree = 'dectree eind none [dectree (rind eind) none [dectree (lind eind) (lind (rind eind)) []]]';
  await visit.edit('wrong.mcert', `modalProblem "m" (++ p !! -- q !! -- p)\n(fitcert [] (${tree}) []).`);
  await visit.page.locator('.problem', { hasText: 'pairs 1: ¬p with 1: q' }).waitFor();
  await visit.button('sequent').click();
  await visit.page.locator('.problem', { hasText: 'pairs 1: p with 1: ¬q' }).waitFor();
  await visit.panel.locator('.goal .error', { hasText: 'pairs 1: p with 1: ¬q' }).waitFor();
}));

/** Lets a test end the newest worker from outside, as a browser does when memory runs short. */
function keepWorkers(): void {
  const workers: Worker[] = [];
  Object.assign(window, { workers, Worker: class extends Worker { constructor(url: string) { super(url); workers.push(this); } } });
}

void test('a worker that dies is replaced, and the text is still there', () => site.visit(async (visit) => {
  await visit.pick('Examples', 'A finished tableau');
  await visit.verdict('certified');
  const count = (): Promise<number> => visit.page.evaluate('workers.length');
  const kill = (): Promise<unknown> => visit.page.evaluate('workers.at(-1).terminate()');
  // BiDi cannot run a script in a worker.
  const crash = async (): Promise<unknown> => visit.page.workers().at(-1)?.evaluate(() => { setTimeout(() => { throw new Error('a test ends this worker'); }); });
  for (const die of IS_FIREFOX ? [kill] : [crash, kill]) {
    const before = await count();
    await die();
    await eventually('another worker', async () => await count() === before + 1);
    await visit.verdict('certified');
  }
  assert.equal(await visit.text(), read('examples/axiom-k.tableau'));
}, { script: keepWorkers }));

void test('Tab goes through the gaps of a template', () => site.visit(async (visit) => {
  const { keyboard } = visit.page;
  await visit.edit('new.mcert', '');
  await keyboard.type('modalP');
  await visit.page.getByRole('option', { name: 'modalProblem' }).first().waitFor();
  await keyboard.press('Tab');
  await keyboard.type('mine');
  await keyboard.press('Tab');
  await keyboard.type('++ q !! -- q');
  assert.match(await visit.text(), /^modalProblem "mine"\n {2}\(\+\+ q !! -- q\)\n/);
  await visit.verdict('unfinished');
}));
