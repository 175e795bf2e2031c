// The manual beside the page, and the weight of the page without it.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { after, test } from 'node:test';
import { firstLoadBytes, Site } from './site';

const site = await Site.launch();
after(site.close);

void test('the manual is one click away', () => site.visit(async (visit) => {
  await visit.page.getByRole('link', { name: 'Manual' }).click();
  await visit.page.getByRole('link', { name: 'Tableau documents' }).click();
  await visit.page.getByRole('heading', { name: 'Tableau documents' }).waitFor();
  await visit.screenshot('manual');
  await visit.page.getByRole('link', { name: 'modalcert', exact: true }).click();
  await visit.content.waitFor();
}));

void test('each of its links leads to a file and a heading', () => {
  const read = (name: string): string => fs.readFileSync(`dist/manual/${name}`, 'utf8');
  let links = 0;
  for (const page of fs.readdirSync('dist/manual').filter((name) => name.endsWith('.html'))) {
    for (const [, file = '', heading] of read(page).matchAll(/(?:href|src)="(?!https:|\.\.\/")([^"#]*)(?:#([^"]*))?"/g)) {
      assert.ok(read(file || page).includes(heading ? `id="${heading}"` : ''), `${page} links to ${file}#${heading}`);
      links++;
    }
  }
  assert.ok(links > 100);
});

void test('the first load is under 2 MB, gzipped', () => {
  assert.ok(firstLoadBytes() < 2_000_000, `${firstLoadBytes()} bytes`);
});
