// A course's round: exercises in notes from Pandoc, and grading in the page.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { after, test } from 'node:test';
import type { Locator } from 'playwright-core';
import { eventually, read } from '../../shared/test/browser';
import { Site, type Visit } from './site';

const SHEET = read('examples/course/sheet.tableau');
const folder = fs.mkdtempSync(path.join(tmpdir(), 'course-'));
const modalcert = (...args: string[]): string => execFileSync(process.env.MODALCERT_PROGRAM ?? 'modalcert', args, { cwd: folder, encoding: 'utf8' });
const notesOf = (markdown: string): string =>
  execFileSync('pandoc', ['--standalone'], { input: markdown.replace('modalcert/embed.js', 'embed.js'), encoding: 'utf8' });

const NOTES = read('examples/course/notes.md');
const pages = {
  'notes.html': notesOf(NOTES),
  'far.html': notesOf(NOTES.replace('## Saying', '<div style="height: 200vh"></div>\n\n## Saying')),
  'long.html': notesOf(NOTES + NOTES.slice(NOTES.indexOf('\n## Saying')).repeat(3)),
};
const site = await Site.launch(pages);
after(async () => {
  await site.close();
  fs.rmSync(folder, { recursive: true });
});

const block = ({ page }: Visit, place: number): Locator => page.locator('.block').nth(place);

/** Types over the whole line that has `old`. */
async function retype(visit: Visit, place: number, old: string, typed: string): Promise<void> {
  await block(visit, place).locator('.cm-line', { hasText: old }).click();
  for (const key of ['End', 'Shift+Home']) await visit.page.keyboard.press(key);
  await visit.page.keyboard.type(typed, { delay: 10 });
}

void test('the engine loads only when an exercise comes into view, and once for all', () => site.visit(async (visit) => {
  const { page } = visit;
  const loaded = (): Promise<string[]> => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name.split('/').at(-1) ?? ''));
  await page.waitForTimeout(500);
  assert.deepEqual((await loaded()).filter((name) => name !== 'favicon.ico'), ['embed.js']);
  await page.locator('pre.modalcert').first().scrollIntoViewIfNeeded();
  for (const place of [0, 1, 2]) await block(visit, place).locator('.outcome', { hasText: 'unfinished' }).waitFor();
  assert.equal((await loaded()).filter((name) => name.endsWith('.wasm')).length, 1);
}, { fragment: 'far.html' }));

void test('no block of a long page stays busy with the requests of another', () => site.visit(async (visit) => {
  const verdicts = visit.page.locator('.block .advice .outcome', { hasText: 'unfinished' });
  await eventually('all verdicts', async () => await verdicts.count() === 12);
  await visit.page.waitForTimeout(1000);
  await eventually('all blocks at rest', async () => await verdicts.count() === 12);
}, { fragment: 'long.html' }));

void test('a student answers in the notes, keeps the answers, and hands them in', () => site.visit(async (visit) => {
  const { page } = visit;
  await retype(visit, 0, 'answer _', 'answer box ~(r & d)');
  await block(visit, 0).locator('.outcome', { hasText: 'not marked' }).waitFor();

  await block(visit, 1).locator('.moves button.move').click();
  await visit.useLines(['¬(□p → ◇p)', '□p', '¬◇p'], block(visit, 1));
  await block(visit, 1).locator('.moves button.move', { hasText: '¬p' }).click();
  await block(visit, 1).locator('.outcome.certified').waitFor();

  for (const line of ['W = {w, v}', 'R = {(w, w), (v, v), (w, v)}', 'V(p) = {w, v}']) await retype(visit, 2, `${line.split('{')[0] ?? ''}_`, line);
  await block(visit, 2).locator('.problem .error').waitFor();
  await block(visit, 2).locator('.countermodel .world').nth(1).waitFor();
  await visit.screenshot('notes');

  await page.reload();
  await block(visit, 0).scrollIntoViewIfNeeded();
  await block(visit, 1).locator('.outcome.certified').waitFor();
  await retype(visit, 2, 'V(p)', 'V(p) = {w}');
  await block(visit, 2).locator('.outcome.certified').waitFor();
  const handed = await visit.download(() => visit.button('Save all answers as a file').click());
  assert.equal(handed.name, 'notes-answers.tableau');
  fs.writeFileSync(path.join(folder, 'sheet.tableau'), SHEET);
  fs.writeFileSync(path.join(folder, handed.name), handed.text);
  assert.match(modalcert('grade', '--gradebook', 'sheet.tableau', handed.name), /^notes-answers,,1,2,0,2,0,0,5,/m);

  pages['notes.html'] = notesOf(NOTES.replace('in KD: □p → ◇p', 'in KD: □q → ◇q'));
  await page.reload();
  await block(visit, 1).getByRole('alert').getByText('has changed').waitFor();
  await block(visit, 1).getByRole('button', { name: 'Start again' }).click();
  await block(visit, 1).locator('.cm-line', { hasText: '□q → ◇q' }).waitFor();
  await block(visit, 1).getByRole('alert').waitFor({ state: 'hidden' });
}, { fragment: 'notes.html' }));

void test('the page gives a class the marks that the command line gives it', () => site.visit(async (visit) => {
  const { page } = visit;
  fs.writeFileSync(path.join(folder, 'sheet.tableau'), SHEET);
  const key = modalcert('solve', 'sheet.tableau');
  const handIns = {
    'Ann Lee_1_assignsubmission_file_a.docx': execFileSync('pandoc', ['--to', 'docx', '--output', '-'], { input: `Week 4\n\n~~~\n${key}~~~\n\nThanks!` }),
    'Bob_2_assignsubmission_file_b.txt': Buffer.from(`<img src=x>\n${key.replace('w ⊭ □p', 'w ⊨ □p').replace('answer ¬◇', 'answer ¬')}`),
    'Cy_3_assignsubmission_file_c.pdf': Buffer.from('%PDF'),
  };
  for (const [name, bytes] of Object.entries(handIns)) fs.writeFileSync(path.join(folder, name), bytes);

  await page.getByText('Grade a class').click();
  const choose = (label: string, names: string[]): Promise<void> => page.getByLabel(label, { exact: true }).setInputFiles(names.map((name) => path.join(folder, name)));
  await choose('Hand-ins', Object.keys(handIns));
  await page.getByText('Now choose the sheet').waitFor();
  fs.writeFileSync(path.join(folder, 'handout.tableau'), modalcert('handout', 'sheet.tableau'));
  await choose('Sheet', ['handout.tableau']);
  await page.getByText('The sheet has a mistake in line 3').waitFor();
  await choose('Sheet', ['sheet.tableau']);
  await page.getByText('3 students are graded').waitFor();
  assert.deepEqual(await page.locator('.marks td:nth-last-child(2)').allTextContents(), ['12', '10', '0']);

  await visit.button('Bob').click();
  await page.locator('.work mark.note', { hasText: '<img src=x>' }).waitFor();
  await eventually('the pictures', async () => await page.locator('.work svg').count() === 6);
  await visit.screenshot('grading');
  const gradebook = await visit.download(() => visit.button('Save the gradebook').click());
  assert.equal(gradebook.text, modalcert('grade', '--gradebook', 'sheet.tableau', ...Object.keys(handIns)));
  const feedback = await visit.download(() => visit.button('Save the feedback').click());
  assert.ok(feedback.text.startsWith('PK') && feedback.text.includes('Ann-Lee-1.html'));
}));
