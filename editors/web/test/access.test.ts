// The page by keyboard alone, in light and dark, and on a phone.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import type { Locator } from 'playwright-core';
import { IS_FIREFOX, Site, type Visit } from './site';

const site = await Site.launch();
after(site.close);

async function tabTo({ page, content }: Visit, target: Locator): Promise<void> {
  for (let presses = 0; !await target.evaluate((element) => element.matches(':focus')); presses++) {
    assert.ok(presses < 60, 'Tab does not get there');
    // In the editor, Tab indents unless it follows Escape.
    if (await content.evaluate((editor) => editor.matches(':focus'))) await page.keyboard.press('Escape');
    const isAbove = await target.evaluate((one) => one.compareDocumentPosition(document.activeElement ?? one) === Node.DOCUMENT_POSITION_FOLLOWING);
    await page.keyboard.press(isAbove ? 'Shift+Tab' : 'Tab');
  }
}

void test('the keyboard alone asks, proves, hovers and fixes', () => site.visit(async (visit) => {
  const { keyboard } = visit.page;
  await keyboard.type('box p -> p');
  await tabTo(visit, visit.page.getByLabel('Logic', { exact: true }));
  await keyboard.type('S4');
  await tabTo(visit, visit.button('Prove'));
  await keyboard.press('Enter');
  await visit.answered(/^Valid: certified in S4/);

  await tabTo(visit, visit.button('Do it myself'));
  await keyboard.press('Enter');
  await visit.panel.locator('.title', { hasText: 'box p -> p' }).waitFor();
  await keyboard.press('Control+Shift+Enter');
  await visit.screenshot('keyboard');
  await keyboard.press('Enter');
  await visit.panel.locator('.node.current', { hasText: '¬p' }).waitFor();
  await tabTo(visit, visit.panel.locator('.node.current'));
  await keyboard.press('ArrowUp');
  await keyboard.press('Space');
  await visit.panel.locator('.node.movable:focus', { hasText: '1: □p' }).waitFor();
  await keyboard.press('Enter');
  await visit.panel.locator('.node.movable:focus', { hasText: '1: p' }).waitFor();
  await keyboard.press('Enter');
  await visit.verdict('certified');

  await tabTo(visit, visit.button('Examples'));
  await keyboard.press('Enter');
  await tabTo(visit, visit.button('A certificate with a wrong node'));
  await keyboard.press('Enter');
  await visit.verdict('rejected');
  await keyboard.press('F8');
  await keyboard.press('Control+i');
  await visit.page.locator('.cm-tooltip-hover').first().waitFor();
  await keyboard.press('Control+.');
  await visit.page.getByRole('dialog').waitFor();
  await keyboard.press('Enter');
  await visit.verdict('certified');
  await tabTo(visit, visit.page.getByRole('link', { name: 'Licences' }));
}));

for (const colorScheme of ['light', 'dark'] as const) {
  void test(`the page and its pictures follow a ${colorScheme} system`, () => site.visit(async (visit) => {
    await visit.ask('□(p → q) → (◇p → ◇q)');
    await visit.answered(/^Valid/);
    await visit.pick('Examples', 'A tableau with a mistake');
    await visit.page.locator('.fixes button').first().waitFor();
    const isBright = (selector: string, property: string): Promise<boolean> => visit.page.locator(selector).first().evaluate(
      (element, name) => Number(/\d+/.exec(getComputedStyle(element).getPropertyValue(name))) > 128, property);
    assert.equal(await isBright('.cm-editor', 'background-color'), colorScheme === 'light');
    assert.equal(await isBright('.first-screen .node text', 'fill'), colorScheme === 'dark');
    await visit.screenshot(colorScheme);
  }, { colorScheme }));
}

void test('a phone shows all without scrolling sideways, and a finger proves', () => site.visit(async (visit) => {
  await visit.ask('◇p → ◇q');
  await visit.answered(/^Not valid/);
  await visit.button('Do it myself').click();
  await visit.panel.locator('.title', { hasText: '◇p → ◇q' }).waitFor();
  await visit.panel.locator('.moves').waitFor();
  assert.ok(await visit.panel.locator('.moves').evaluate((moves) => moves.getBoundingClientRect().top < innerHeight / 2));
  await visit.screenshot('phone');
  const tap = (target: Locator): Promise<void> => (IS_FIREFOX ? target.click() : target.tap());
  await visit.useLines(['¬(◇p → ◇q)', '1: ◇p', '1: ¬◇q'], visit.panel, tap);
  await tap(visit.panel.locator('.moves button.move'));
  await visit.verdict('countermodel verified');
  assert.ok(await visit.page.evaluate(() => document.documentElement.scrollWidth) <= 360);
  await visit.screenshot('phone-proved');

  const tooSmall = await visit.page.locator('button:not(.formula), select').evaluateAll((all) => all
    .filter((one) => one.checkVisibility() && Math.min(one.getBoundingClientRect().width, one.getBoundingClientRect().height) < 44)
    .map((one) => one.textContent));
  assert.deepEqual(tooSmall, []);
  await visit.panel.locator('.proof').scrollIntoViewIfNeeded();
  assert.ok(Number((await visit.button('Undo').boundingBox())?.y) >= 0, 'Undo is in view beside the panel');
}, { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true }));

void test('Tab stays in the editor, and indents', () => site.visit(async (visit) => {
  await visit.edit('tab.tableau', '% note');
  await visit.page.keyboard.press('Tab');
  await visit.page.keyboard.type('%');
  assert.equal(await visit.text(), '  %% note');
}));

void test('the keys have the names of a Mac on a Mac', () => site.visit(async (visit) => {
  await visit.page.locator('.keys', { hasText: '⌘. fixes' }).waitFor();
}, { userAgent: 'Mozilla/5.0 (Macintosh; Intel Mac OS X 14_5)' }));
