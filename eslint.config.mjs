import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point one way. A folder may import from those before it, and from its own layer. */
const LAYERS = [
  ['base'],
  ['host'],
  ['simd'],
  ['codec'],
  ['string', 'stream'],
  ['format'],
  ['jni', 'data'],
  ['classfile', 'dex', 'serialization'],
];

const layerRules = LAYERS.map((folders, i) => {
  const higher = [...LAYERS.slice(i + 1).flat(), 'cli'].join('|');
  const patterns = [
    { regex: `^(\\.\\./)+(${higher})/`, message: 'Imports point from the formats towards the kernels.' },
    { regex: '^[^.]', message: 'The library imports no package and no Node module.' },
  ];
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  { ignores: ['dist', '**/*.generated.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/simd/kernels/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: ['error', 'multi-line'],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Const enums are how numbers get names here: they may repeat, and are compared with bytes from the input.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
    },
  },
  layerRules,
  { files: ['test/browser/page.mjs'], languageOptions: { globals: globals.browser } },
);
