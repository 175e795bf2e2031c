// Bundles the page into dist/. With `--serve`, it then serves that folder.
// Each file's name but that of embed.js holds a hash, so that a browser's cache never mixes two releases.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { build, context } from 'esbuild';
import { buildManual } from './manual.mjs';

process.chdir(import.meta.dirname);
fs.rmSync('dist', { recursive: true, force: true });
const common = {
  bundle: true, minify: true, target: ['es2022', 'chrome111', 'firefox113', 'safari16.4'], logLevel: 'warning', metafile: true,
  absWorkingDir: import.meta.dirname, outdir: 'dist', entryNames: '[name]-[hash]', assetNames: '[name]-[hash]',
  alias: { 'modalcert-wasm': '../wasm/built/modalcert.js', 'modalcert-classroom': '../wasm/built/classroom.js' },
  loader: { '.wasm': 'file', '.tableau': 'text', '.mcert': 'text', '.mod': 'text' },
};
/** The path in dist/ of the first output whose name has `part`. */
const nameOf = ({ metafile }, part) => Object.keys(metafile.outputs).find((file) => part.test(file)).replace('dist/', '');
const scriptOf = (built, folder = '') => JSON.stringify(folder + nameOf(built, /\.js$/));
// The page does not load these by itself.
const later = { entryNames: 'later/[name]-[hash]' };

const worker = await build({ ...common, entryPoints: ['src/worker.ts'] });
const grader = await build({ ...common, ...later, entryPoints: ['src/grading/grader.ts'] });
const page = await build({ ...common, entryPoints: ['src/main.ts'], define: { WORKER_SCRIPT: scriptOf(worker), GRADER_SCRIPT: scriptOf(grader) } });
const blocks = await build({
  ...common, ...later, entryPoints: ['src/notes/blocks.ts'], format: 'esm',
  loader: { ...common.loader, '.css': 'text' }, define: { WORKER_SCRIPT: scriptOf(worker, '../') },
});
await build({ ...common, entryPoints: ['src/notes/embed.ts'], entryNames: '[name]', define: { BLOCKS_SCRIPT: scriptOf(blocks) } });
const assets = { '.wasm': /modalcert_bg.*\.wasm$/, '.css': /\.css$/, '.js': /\.js$/ };
const html = fs.readFileSync('src/index.html', 'utf8').replace(/\{(\.\w+)\}/g, (_, ending) => nameOf(page, assets[ending]));
fs.writeFileSync('dist/index.html', html);
fs.copyFileSync('../shared/icon.svg', 'dist/icon.svg');
buildManual('dist/manual');

const packages = new Set(Object.keys(page.metafile.inputs).flatMap((file) => /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
const licences = [...packages].sort().flatMap((folder) => fs.readdirSync(folder)
  .filter((name) => /^licen[cs]e/i.test(name))
  .map((name) => `== ${path.relative('node_modules', folder)}\n\n${fs.readFileSync(path.join(folder, name), 'utf8')}`));
const own = ['MIT', 'APACHE'].map((name) => `== modalcert, at your choice\n\n${fs.readFileSync(`../../LICENSE-${name}`, 'utf8')}`);
fs.writeFileSync('dist/licences.txt', [...own, ...licences].join('\n'));

if (process.argv.includes('--serve')) {
  const { port } = await (await context({})).serve({ servedir: path.resolve('dist'), host: '127.0.0.1' });
  console.log(`The page is at http://127.0.0.1:${port}/ until you press Ctrl+C.`);
} else {
  console.log(`The page is in ${path.resolve('dist')}`);
}
