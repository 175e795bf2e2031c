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

void test('a statement that cannot be read is refused, and the last picture goes', () => site.visit(async (visit) => {
  await visit.ask('p -> p');
  await visit.answered(/^Valid/);
  await visit.ask('box (p -> ');
  await visit.answer.locator('.outcome.rejected', { hasText: /formula/ }).waitFor();
  assert.equal(await visit.answer.locator('svg').count(), 0);
}));

void test('"Do it myself" opens an exercise, which clicks finish', () => site.visit(async (visit) => {
  await visit.page.locator('#statement').fill('box (p & q) -> box p');
  await visit.button('Do it myself').click();
  await visit.panel.locator('.title', { hasText: 'box (p & q)' }).waitFor();
  assert.match(await visit.text(), /^exercise /m);
  await visit.proveByMoves((move) => move.click());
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
