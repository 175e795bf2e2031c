// Lints all JavaScript and TypeScript in the repository. Paths are relative to its root.
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const treeSitterWords = ['grammar', 'seq', 'choice', 'repeat', 'repeat1', 'optional', 'prec', 'token', 'field', 'alias'];

/** Keeps the files of one folder of editors/ from importing those of `others`. */
const apart = (folder, others) => ({
  files: [`editors/${folder}/**/*.{ts,mjs}`],
  rules: {
    'no-restricted-imports': ['error', {
      patterns: [{ regex: `^\\..*/(${others.join('|')})(/|$)`, message: 'Move what both editors use to editors/shared.' }],
    }],
  },
});

export default defineConfig(
  { ignores: ['target/', '**/dist/', '**/out/', 'editors/wasm/built/'] },
  js.configs.recommended,
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['../shared/tsconfig.json', 'tsconfig.json', 'src/webview/tsconfig.json', '../web/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: { '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }] },
  },
  apart('shared', ['vscode', 'web']),
  apart('vscode', ['web']),
  apart('web', ['vscode']),
  {
    files: ['**/grammar.js'],
    languageOptions: {
      sourceType: 'commonjs',
      globals: Object.fromEntries(treeSitterWords.map((word) => [word, 'readonly'])),
    },
  },
);
