// Bundles the extension and its panel, and gathers the files that live elsewhere in the repository.
import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

process.chdir(import.meta.dirname);
rmSync('dist', { recursive: true, force: true });
const common = { bundle: true, minify: true, target: 'es2022', logLevel: 'warning' };
await build({ ...common, entryPoints: ['src/extension.ts'], outfile: 'dist/extension.js', platform: 'node', external: ['vscode'] });
await build({ ...common, entryPoints: ['src/webview/main.ts'], outfile: 'dist/panel.js' });
// Set by `scripts/package-extension --universal`, which has built the WebAssembly server.
if (process.env.MODALCERT_UNIVERSAL) {
  const alias = { 'modalcert-wasm': '../wasm/built/modalcert.js' };
  await build({ ...common, alias, entryPoints: ['src/wasm-server.ts'], outfile: 'dist/wasm-server.js', platform: 'node' });
  copyFileSync('../wasm/built/modalcert_bg.wasm', 'dist/modalcert.wasm');
}

copyFileSync('../shared/panel/panel.css', 'dist/panel.css');
copyFileSync('../shared/icon.svg', 'dist/icon.svg');
cpSync('../shared/documents', 'dist/documents', { recursive: true });
for (const language of ['modalcert', 'modalcert-tableau']) {
  copyFileSync(`../../grammar/textmate/${language}.tmLanguage.json`, `dist/${language}.tmLanguage.json`);
}
const licences = ['MIT', 'APACHE'].map((name) => readFileSync(`../../LICENSE-${name}`, 'utf8'));
writeFileSync('LICENSE.txt', ['Use this extension under either of the following licences.\n', ...licences].join('\n'));
