import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** The other folders that each may import. */
const USES = {
  'vscode-extension': ['wasm', 'web-shared'],
  playground: ['wasm', 'web-shared'],
  wasm: ['web-shared'],
  'web-shared': [],
};

function importsOf([folder, used]) {
  const others = Object.keys(USES).filter((other) => other !== folder && !used.includes(other));
  const pattern = {
    regex: String.raw`^(\.\./)+(${others.join('|')})/`,
    message: 'Move what both folders need to web-shared.',
  };
  return {
    files: [`${folder}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
}

export default defineConfig(
  { ignores: ['*/dist', '*/bundled', 'eslint.config.mjs'] },
  js.configs.recommended,
  ts.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({
          property,
          message: 'Program text must stay text: build elements and set textContent.',
        })),
      ],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-floating-promises': [
        'error',
        { allowForKnownSafeCalls: [{ from: 'package', package: 'node:test', name: ['test', 'describe'] }] },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  Object.entries(USES).map(importsOf),
);
