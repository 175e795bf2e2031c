// Nothing is lost: reloads, tabs, files and shared links.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { deflateSync } from 'node:zlib';
import { eventually, read } from '../../shared/test/browser';
import { Site, Visit } from './site';

const site = await Site.launch();
after(site.close);

const SHEET = read('examples/class/sheet.tableau');

void test('the text survives a reload', () => site.visit(async (visit) => {
  await visit.pick('New', 'Tableau document');
  await visit.page.keyboard.type('theorem mine: p |- p');
  await visit.page.reload();
  assert.equal(await visit.text(), 'theorem mine: p |- p');
  await visit.panel.locator('.title', { hasText: 'mine' }).waitFor();
}));

void test('a teacher’s link opens beside the student’s work of the same name, and a reload keeps the answers', async () => {
  let link = '';
  await site.visit(async (teacher) => {
    await teacher.edit('sheet.tableau', SHEET);
    await teacher.button('Share').click();
    await teacher.told('Copied');
    link = await teacher.clipboard();
  });
  await site.visit(async (student) => {
    await student.edit('sheet.tableau', '% my own work');
    await student.page.goto(link);
    await student.content.getByText('exercise').first().waitFor();
    assert.equal(await student.text(), SHEET);
    await student.page.keyboard.type('% Ada\n');
    await student.page.reload();
    assert.equal(await student.text(), `% Ada\n${SHEET}`);
    await student.page.getByLabel('Your documents').selectOption('sheet.tableau');
    assert.equal(await student.text(), '% my own work');

    await student.page.goto(`${link}&utm_source=class`);
    await student.told('opened this link before');
    assert.equal(await student.text(), `% Ada\n${SHEET}`);
    await student.button('Open a fresh copy').click();
    assert.equal(await student.text(), SHEET);

    const documents = await student.documents();
    await student.page.goto(link.slice(0, -9));
    await student.told('cut short');
    assert.deepEqual(await student.documents(), documents);
  });
});

void test('a small link that unpacks to a huge text is refused', () => site.visit(async (visit) => {
  await visit.told('document is too large');
  assert.deepEqual(await visit.documents(), ['modus-ponens.tableau']);
}, { fragment: `#text=${deflateSync(Buffer.alloc(50_000_000, 'p')).toString('base64url')}` }));

void test('files are opened and saved, and one that is not Unicode text is refused', () => site.visit(async (visit) => {
  const text = read('examples/axiom-k.tableau');
  await visit.openFile('wide.tableau', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
  await visit.verdict('certified');
  assert.deepEqual(await visit.download(() => visit.button('Save').click()), { name: 'wide.tableau', text });

  await visit.openFile('latin.tableau', Buffer.from('theorem t: ¬p', 'latin1'));
  await visit.told('latin.tableau is not Unicode text');
  await visit.openFile('huge.tableau', Buffer.alloc(9 << 20, ' '));
  await visit.told('larger than 8 MiB');
  assert.equal(await visit.text(), text);
}));

void test('a specification is known by its clauses, and has no verdict', () => site.visit(async (visit) => {
  await visit.openFile('format.txt', 'release_ke C C.\n');
  await visit.verdict('specification: no problem to check yet');
  assert.ok((await visit.documents()).includes('format.txt.mcert'));
  await visit.panel.locator('.notice', { hasText: 'A specification has no proof' }).waitFor();
}));

void test('two tabs do not overwrite each other', () => site.visit(async (first) => {
  await first.edit('both.tableau', '');
  const second = new Visit(await first.page.context().newPage());
  await second.page.goto(site.url);
  await second.content.click();
  await second.page.keyboard.type('% two');
  await first.content.getByText('% two').waitFor();
  await first.content.click();
  await first.page.keyboard.type(', one');
  await eventually('the other tab to follow', async () => await second.content.innerText() === '% two, one');
}));

void test('a tab follows a renaming in another, and is told of a deletion', () => site.visit(async (first) => {
  await first.edit('both.tableau', '% mine');
  const second = new Visit(await first.page.context().newPage());
  await second.page.goto(site.url);
  await second.content.getByText('% mine').waitFor();
  await first.page.bringToFront();
  await first.button('Rename').click();
  await first.page.keyboard.type('week one');
  await first.page.keyboard.press('Enter');
  const list = second.page.getByLabel('Your documents');
  await eventually('the new name', async () => await list.inputValue() === 'week one.tableau');
  assert.equal(await second.text(), '% mine');

  await first.button('Delete').click();
  await first.page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await second.page.bringToFront();
  await second.page.getByText('week one.tableau was deleted in another tab.').waitFor();
  await second.button('Bring it back').click();
  assert.equal(await second.text(), '% mine');
}));

void test('a key replaces only what its own tab had selected, whatever the other tab has done', () => site.visit(async (first) => {
  await first.edit('both.tableau', '% one\n% two');
  const second = new Visit(await first.page.context().newPage());
  await second.page.goto(site.url);
  const typeInSecond = async (at: string, text: string): Promise<void> => {
    await second.content.click();
    await second.page.keyboard.press(at);
    await second.page.keyboard.type(text);
    await first.content.getByText(text).waitFor();
  };
  for (const key of ['End', 'Shift+ArrowLeft']) await first.page.keyboard.press(key);
  await typeInSecond('Control+End', ' more');
  await first.page.keyboard.type('E');
  await second.content.getByText('onE').waitFor();
  await typeInSecond('Control+Home', '% first');
  await first.page.keyboard.type('!');
  assert.equal(await first.text(), '% first% onE!\n% two more');

  await first.page.keyboard.press('Control+a');
  await second.content.getByText('onE!').waitFor();
  for (const key of ['Control+Home', 'ArrowDown']) await second.page.keyboard.press(key);
  await second.page.keyboard.type('%%');
  await first.content.getByText('%%% two').waitFor();
  await first.page.keyboard.type('?');
  assert.match(await first.text(), /% first% onE![^]*% two more/);
}));

void test('undo survives a visit to another document, and Ctrl+S works straight after a reload', () => site.visit(async (visit) => {
  await visit.edit('mine.tableau', '% mine');
  await visit.page.keyboard.type('% typed');
  for (const name of ['modus-ponens.tableau', 'mine.tableau']) await visit.page.getByLabel('Your documents').selectOption(name);
  await visit.button('Undo').click();
  await visit.page.reload();
  await visit.content.waitFor();
  assert.deepEqual(await visit.download(() => visit.page.keyboard.press('Control+s')), { name: 'mine.tableau', text: '% mine' });
}));

function countRequestsToPersist(): void {
  const counter = Object.assign(window, { asked: 0 });
  if (isSecureContext) navigator.storage.persist = () => Promise.resolve(++counter.asked > 0);
}

void test('the page asks for lasting storage, and says when work is nowhere else', () => site.visit(async (visit) => {
  const notice = visit.page.getByText('exists only in this browser');
  await visit.edit('mine.tableau', '% mine\r\n');
  assert.equal(await notice.count(), 0);
  await visit.page.keyboard.type('% more');
  await notice.waitFor();
  assert.equal(await visit.page.evaluate('window.asked'), 1);
  await visit.text();
  await notice.waitFor({ state: 'detached' });
}, { script: countRequestsToPersist }));

void test('a double click deletes nothing, and what is deleted can be brought back', () => site.visit(async (visit) => {
  await visit.edit('old.tableau', '% old');
  await visit.button('Delete').click();
  // The second half of a double click, on a choice that has come under the pointer.
  await visit.page.getByRole('dialog').getByRole('button', { name: 'Delete' }).dispatchEvent('click', { detail: 2 });
  await visit.page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await visit.button('Bring it back').click();
  assert.equal(await visit.text(), '% old');
}));

void test('a document is named and renamed, and keeps what can be undone', () => site.visit(async (visit) => {
  await visit.button('New').click();
  await visit.page.keyboard.type('week 1\n% mine');
  const rename = async (name: string): Promise<void> => {
    await visit.button('Rename').click();
    await visit.page.keyboard.type(`${name}\n`);
  };
  await rename('modus-ponens');
  await visit.told('called modus-ponens.tableau already');
  await rename('week 2');
  assert.deepEqual(await visit.documents(), ['modus-ponens.tableau', 'week 2.tableau']);
  assert.equal(await visit.text(), '% mine');
  await visit.button('Undo').click();
  assert.equal(await visit.text(), '');
}));

/** Safari lets a page write to the clipboard only while it handles a click or a key. */
function copyOnlyInGestures(): void {
  if (!isSecureContext) return;
  let isInGesture = false;
  addEventListener('click', () => {
    isInGesture = true;
    setTimeout(() => { isInGesture = false; });
  }, { capture: true });
  const { clipboard } = navigator;
  const guarded = <Data>(write: (data: Data) => Promise<void>) => (data: Data) => (isInGesture ? write(data) : Promise.reject(new Error('no gesture')));
  Object.assign(clipboard, { write: guarded(clipboard.write.bind(clipboard)), writeText: guarded(clipboard.writeText.bind(clipboard)) });
}

void test('a link and a picture are copied under Safari’s rule', () => site.visit(async (visit) => {
  await visit.button('Share').click();
  await visit.told('Copied a link');
  await visit.pick('export', 'Copy as SVG');
  await visit.told('Copied the picture');
  assert.match(await visit.clipboard(), /^<svg /);
}, { script: copyOnlyInGestures }));

void test('the page says when the browser will not keep the text', () => site.visit(async (visit) => {
  await visit.edit('large.tableau', `%${' '.repeat(6 << 20)}\n`);
  await visit.page.getByRole('alert').getByText('cannot keep the text').waitFor();
}));

void test('a document is deleted only when the user agrees', () => site.visit(async (visit) => {
  await visit.edit('old.tableau', '% old');
  await visit.pick('Delete', 'Cancel');
  assert.ok((await visit.documents()).includes('old.tableau'));
  await visit.pick('Delete', 'Delete');
  await visit.told('Deleted');
  await visit.page.reload();
  assert.deepEqual(await visit.documents(), ['modus-ponens.tableau']);
}));
