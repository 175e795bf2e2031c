// Lints all JavaScript and TypeScript in the repository. Paths are relative to its root.
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const treeSitterWords = ['grammar', 'seq', 'choice', 'repeat', 'repeat1', 'optional', 'prec', 'token', 'field', 'alias'];

export default defineConfig(
  { ignores: ['target/', '**/dist/', '**/out/', 'editors/wasm/built/'] },
  js.configs.recommended,
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: ['tsconfig.json', 'src/webview/tsconfig.json', '../web/tsconfig.json'], tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }] },
  },
  {
    files: ['**/grammar.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: Object.fromEntries(treeSitterWords.map((word) => [word, 'readonly'])),
    },
  },
);
