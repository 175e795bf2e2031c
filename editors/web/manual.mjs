// Turns docs/ into the pages of dist/manual, which load only when they are opened.
import * as fs from 'node:fs';
import * as path from 'node:path';
import Slugger from 'github-slugger';
import { Marked } from 'marked';

const ROOT = path.resolve(import.meta.dirname, '../..');
const POLICY = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'";

export function buildManual(folder) {
  fs.mkdirSync(folder);
  fs.copyFileSync(path.join(import.meta.dirname, 'src/manual.css'), path.join(folder, 'manual.css'));
  const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
  const write = (name, markdown, from) => { fs.writeFileSync(path.join(folder, name), page(markdown, from, folder)); };
  const pages = fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`);
  for (const file of [...pages, 'README.md']) write(nameOfPage(file), read(file), path.dirname(file));
  const [contents] = /^\| page \| topic \|\r?\n(?:\|.*\r?\n)+/m.exec(read('README.md'));
  write('index.html', `# Manual\n\nStart with [the web page](docs/web.md) and [how to write a tableau](docs/tableaux.md).\n\n${contents}`, '.');
}

function nameOfPage(file) {
  return `${path.basename(file, '.md').toLowerCase()}.html`;
}

/** Where a link in the folder `from` leads. A file that it names is copied to `folder`. Undefined for a folder. */
function target(href, from, folder) {
  if (/^(?:#|\w+:)/.test(href)) return href;
  const [name, fragment] = href.split('#');
  const file = path.join(ROOT, from, name);
  if (fs.statSync(file).isDirectory()) return undefined;
  if (name.endsWith('.md') && !name.includes('examples/')) return nameOfPage(name) + (fragment ? `#${fragment}` : '');
  // As `.txt`, a browser shows a file and does not save it.
  const copy = path.relative(ROOT, file).replaceAll(path.sep, '-') + (/\.(?:png|svg)$/.test(name) ? '' : '.txt');
  fs.writeFileSync(path.join(folder, copy), copy.endsWith('.txt') ? `\ufeff${fs.readFileSync(file, 'utf8')}` : fs.readFileSync(file));
  return copy;
}

function page(markdown, from, folder) {
  const slugger = new Slugger();
  const marked = new Marked({
    walkTokens(token) {
      if (token.type === 'link' || token.type === 'image') token.href = target(token.href, from, folder);
    },
    renderer: {
      heading({ tokens, depth, text }) {
        return `<h${depth} id="${slugger.slug(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      link({ href, tokens }) {
        return href === undefined ? this.parser.parseInline(tokens) : false;
      },
    },
  });
  const body = marked.parse(markdown);
  const title = /<h1 [^>]*>(.*)<\/h1>/.exec(body)[1].replace(/<[^>]*>/g, '');
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${title} · modalcert</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="manual.css">
</head>
<body>
<nav><a href="../">modalcert</a> <a href="index.html">Manual</a></nav>
<main>
${body}</main>
</body>
</html>
`;
}
