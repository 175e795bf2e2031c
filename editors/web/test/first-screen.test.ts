// The box for a statement, and the links that fill it.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { eventually } from '../../shared/test/browser';
import { pigeons, Site } from './site';

const site = await Site.launch();
after(site.close);

void test('Enter draws a proof, or a countermodel in a weaker logic', () => site.visit(async (visit) => {
  await visit.ask('box p -> box box p', 'S4');
  await visit.answered(/^Valid: certified in S4/);
  assert.equal(await visit.answer.locator('.read-as code').textContent(), '□p → □□p');
  assert.equal(await visit.answer.locator('.node.closed').count(), 1);

  await visit.ask('box p -> box box p', 'K');
  await visit.answered(/^Not valid/);
  await visit.answer.locator('svg').waitFor();
  await visit.button('Open in the editor').click();
  await visit.verdict(/countermodel/);
}));

void test('the symbols go in at the cursor', () => site.visit(async (visit) => {
  await visit.page.keyboard.type('pp');
  await visit.page.keyboard.press('ArrowLeft');
  for (const name of ['implies', 'diamond']) await visit.answer.getByRole('button', { name }).click();
  await visit.page.keyboard.press('Enter');
  await visit.answered(/^Not valid/);
  assert.equal(await visit.page.locator('#statement').inputValue(), 'p→◇p');
}));

void test('a symbol can be undone like a key', () => site.visit(async (visit) => {
  await visit.page.keyboard.type('p');
  await visit.answer.getByRole('button', { name: 'implies' }).click();
  const states = [];
  for (const key of ['Control+z', 'Control+z', 'Control+Shift+z', 'Control+Shift+z']) {
    await visit.page.keyboard.press(key);
    states.push(await visit.page.locator('#statement').inputValue());
  }
  assert.deepEqual([states[1], states[3]], ['', 'p→']);
}));

void test('a pasted statement loses its comments, and none of its lines', () => site.visit(async (visit) => {
  await visit.page.evaluate(() => navigator.clipboard.writeText('% excluded middle\r\np % one case\r\n| ~p\r\n'));
  for (const key of ['Control+v', 'Enter']) await visit.page.keyboard.press(key);
  await visit.answered(/^Valid/);
  assert.equal(await visit.answer.locator('.read-as code').textContent(), 'p ∨ ¬p');
}));

void test('a statement has its own logic until one is chosen, and KT can be typed', () => site.visit(async (visit) => {
  await visit.page.keyboard.type('box p |-_{S4} box box p\n');
  await visit.answered(/^Valid: certified in S4/);
  await visit.page.reload();
  await visit.answered(/^Valid: certified in S4/);
  await visit.page.getByLabel('Logic', { exact: true }).focus();
  await visit.page.keyboard.type('KT', { delay: 50 });
  await visit.button('Prove').click();
  await visit.answered(/^Not valid.* KT/);
}));

void test('an answer goes when its question changes, and Back and Forward bring each again', () => site.visit(async (visit) => {
  const isBlank = (): Promise<boolean> => eventually('no answer', async () => await visit.answer.locator('.outcome, .details').allInnerTexts().then((all) => all.join('') === ''));
  await visit.ask('box p -> p', 'T');
  await visit.answered(/^Valid/);
  await visit.page.getByLabel('Logic', { exact: true }).selectOption('K');
  await isBlank();
  await visit.button('Prove').click();
  await visit.answered(/^Not valid/);
  await visit.page.goBack();
  await visit.answered(/^Valid: certified in KT/);
  await visit.page.goForward();
  await visit.answered(/^Not valid/);
  await visit.answer.getByRole('button', { name: 'and', exact: true }).click();
  await isBlank();
}));

void test('a statement that cannot be read is refused, and the last picture goes', () => site.visit(async (visit) => {
  await visit.ask('p -> p');
  await visit.answered(/^Valid/);
  await visit.ask('box (p -> ');
  await visit.answer.locator('.outcome.rejected', { hasText: /formula/ }).waitFor();
  assert.equal(await visit.answer.locator('svg').count(), 0);
}));

void test('the place of a typing error is marked in the box, until the next key', () => site.visit(async (visit) => {
  await visit.ask(`𝑝 ∧ ${'q ∧ '.repeat(30)}□r → → s`);
  const mark = visit.answer.locator('mark');
  await mark.waitFor();
  const [box, place] = [await visit.page.locator('#statement').boundingBox(), await mark.boundingBox()];
  assert.ok(box && place && box.x < place.x && place.x < box.x + box.width);
  await visit.screenshot('typing-error');
  await visit.page.keyboard.press('Backspace');
  await mark.waitFor({ state: 'detached' });
  await visit.page.keyboard.press('Enter');
  await visit.answered(/^Not valid/);
}));

void test('an answer is exported, zoomed and unfolded where it stands', () => site.visit(async (visit) => {
  const picture = visit.answer.locator('.picture');
  const overflows = (): Promise<boolean> => picture.evaluate((box) => box.scrollWidth > box.clientWidth);
  await visit.ask(pigeons(3));
  await visit.answered(/^Valid/);
  assert.equal(await overflows(), false);
  await visit.answer.getByRole('button', { name: 'unfold' }).click();
  await eventually('the whole proof', async () => await picture.locator('.node.folded').count() === 0);
  await visit.answer.getByRole('button', { name: 'Zoom in' }).click();
  assert.equal(await overflows(), true);
  await visit.answer.getByRole('button', { name: 'Fit' }).click();
  assert.equal(await overflows(), false);
  const saved = await visit.download(() => visit.pick('Export', /Save.*SVG/));
  assert.equal(saved.text.match(/data-node/g)?.length, await picture.locator('.node').count());

  await visit.ask(`${'◇'.repeat(20)}p → q`);
  await visit.answered(/^Not valid/);
  await visit.answer.getByRole('button', { name: 'unfold' }).click();
  await picture.locator('.world').nth(20).waitFor();
  await visit.screenshot('unfolded-model');
}));

void test('"Do it myself" leads to a model, by clicks in S4 or by writing one', () => site.visit(async (visit) => {
  const start = async (statement: string, logic: string): Promise<void> => {
    await visit.page.getByLabel('Logic', { exact: true }).selectOption(logic);
    await visit.page.locator('#statement').fill(statement);
    await visit.button('Do it myself').click();
    await visit.panel.locator('.title', { hasText: statement }).waitFor();
  };
  await start('box dia p |- q', 'S4');
  await visit.useLines([/^1: □◇p/, /^1: ◇p/, /^1: □◇p/, /^1: □◇p/]);
  await visit.panel.locator('.moves button.move').click();
  await visit.verdict('countermodel verified');
  await visit.screenshot('open-branch');

  await start('box p -> p', 'K');
  await visit.button('give a countermodel instead').click();
  await visit.page.keyboard.type('w');
  await visit.verdict('countermodel verified');
  const world = visit.panel.locator('svg .world');
  const before = await world.boundingBox();
  await visit.panel.locator('.countermodel').getByRole('button', { name: 'Zoom in' }).click();
  assert.ok(Number((await world.boundingBox())?.width) > Number(before?.width));
  await visit.screenshot('own-model');
}));

void test('"Do it myself" opens an exercise, which clicks finish', () => site.visit(async (visit) => {
  await visit.page.locator('#statement').fill('box (p & q) -> box p');
  await visit.button('Do it myself').click();
  await visit.panel.locator('.title', { hasText: 'box (p & q)' }).waitFor();
  assert.match(await visit.text(), /^exercise /m);
  await visit.useLines(['¬(□(p ∧ q) → □p)', '¬□p', '1: □(p ∧ q)', '1.1: p ∧ q', '1.1: p']);
  await visit.verdict('certified');
  assert.equal(await visit.answer.locator('svg').count(), 0);
}));

void test('a link opens with the answer, in any logic, and again after a reload', async () => {
  const fragment = `#prove=${encodeURIComponent('[a][b]p & q |- [a]p')}&logic=${encodeURIComponent('S5(a), T(b)')}`;
  await site.visit(async (visit) => {
    await visit.answered(/^Valid/);
    await visit.button('Copy a link').click();
    await visit.told('Copied');
    assert.equal(decodeURIComponent(await visit.clipboard()), decodeURIComponent(site.url + fragment));
    await visit.page.reload();
    await visit.answered(/^Valid/);
    await visit.page.goto(`${site.url}#prove=box%20p-%3Ep`);
    await visit.answered(/^Not valid/);
  }, { fragment });
});

void test('a link that would be misread, or is too long, is refused', () => site.visit(async (visit) => {
  const refusals = {
    'prove=p&q->p&logic=K': 'write & as %26',
    'prove=p%E2%96': 'damaged',
    [`prove=${'p|'.repeat(6000)}p`]: 'statement is too long',
    [`text=${'A'.repeat(200_000)}`]: 'link is too long',
  };
  for (const [fragment, refusal] of Object.entries(refusals)) {
    await visit.page.goto(`${site.url}#${fragment}`);
    await visit.told(refusal);
    assert.equal(await visit.answer.locator('.outcome').textContent(), '');
  }
}));

void test('markup in a link stays text', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  await site.visit(async (visit) => {
    await visit.answer.locator('.outcome.rejected').waitFor();
    assert.equal(await visit.page.locator('#statement').inputValue(), markup);
    assert.equal(await visit.page.locator('main img').count(), 0);
  }, { fragment: `#prove=${encodeURIComponent(markup)}&logic=${encodeURIComponent(markup)}` });
});

void test('a long search shows that it is working, leaves the editor free, and can be stopped', () => site.visit(async (visit) => {
  await visit.ask(pigeons(11));
  await visit.answered('Searching');
  await visit.pick('Examples', 'A finished tableau');
  await visit.verdict('certified');
  const workers = visit.page.workers().length;
  await visit.answer.getByRole('button', { name: 'Stop' }).click();
  await visit.answered('Stopped');
  await eventually('the search to end', () => visit.page.workers().length === workers - 1);
  await visit.ask('p | ~p');
  await visit.answered(/^Valid/);
}));
