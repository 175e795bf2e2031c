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
