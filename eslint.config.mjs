import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const layer = (name) => `**/${name}/**`;

/** Imports run one way: extension, cli and library -> debug-adapter -> emulator. */
function border(folder, message, group) {
  return { files: [`${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] } };
}

export default defineConfig(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['test/**/*.test.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'fc', property: 'assert', message: 'Its seed changes with each run. Use assertProperty.' },
        { object: 'Math', property: 'random', message: 'Tests must repeat. Use SeededRandom.' },
      ],
    },
  },
  {
    files: ['{emulator,debug-adapter,cli,library,extension,webviews}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        { selector: 'VariableDeclarator[init.name=z]', message: 'This bundles all of zod. Import the names instead.' },
      ],
    },
  },
  border('emulator', 'The emulator is pure: it knows neither its host nor the layers above it.', [
    'node:*',
    'vscode',
    ...['debug-adapter', 'cli', 'library', 'extension', 'webviews'].map(layer),
  ]),
  border('debug-adapter', 'The adapter is its own process and serves any DAP client.', [
    'vscode',
    ...['cli', 'library', 'extension', 'webviews'].map(layer),
  ]),
  border('cli', 'The command runs without an editor.', ['vscode', ...['library', 'extension', 'webviews'].map(layer)]),
  border('library', 'The library runs in its caller, with no editor or terminal.', [
    'vscode',
    ...['cli', 'extension', 'webviews'].map(layer),
  ]),
  border('extension', 'The extension reaches a running chip only through DAP.', [
    ...['cli', 'library'].map(layer),
    '**/emulator/machine',
    ...['emulator/cpu', 'emulator/memory', 'emulator/peripherals'].map(layer),
  ]),
  border(
    'webviews',
    'A webview runs in a browser, and knows only message types and the pure chip and config modules.',
    [
      'node:*',
      'vscode',
      ...['cli', 'library'].map(layer),
      '**/emulator/machine',
      ...['emulator/cpu', 'emulator/memory', 'emulator/peripherals', 'emulator/assembly'].map(layer),
    ],
  ),
  { files: ['webviews/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['emulator/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        ...['Date', 'performance', 'process', 'Buffer', 'console', 'crypto', 'fetch'],
        ...['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask'],
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random', message: 'Runs must repeat.' }],
    },
  },
);
