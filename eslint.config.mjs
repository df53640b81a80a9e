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

/** Within `serialization`, each folder and those that it may import from. */
const SERIALIZATION = {
  model: [],
  converters: ['model'],
  parse: ['model'],
  values: ['model', 'converters', 'parse'],
  readers: ['model', 'converters', 'parse', 'values'],
  write: ['model', 'converters'],
  document: ['model', 'converters', 'parse', 'values', 'readers', 'write', 'json'],
  json: ['model'],
  plain: ['model'],
};

function forbidding(files, folders) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...folders, 'cli'].join('|')})/`,
      message: 'Imports point one way; see docs/architecture.md.',
    },
    { regex: '^[^.]', message: 'The library imports no package and no Node module.' },
  ];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const layerRules = [
  ...LAYERS.map((folders, i) =>
    forbidding(
      folders.map((folder) => `src/${folder}/**`),
      LAYERS.slice(i + 1).flat(),
    ),
  ),
  ...Object.entries(SERIALIZATION).map(([folder, allowed]) =>
    forbidding(
      [`src/serialization/${folder}/**`],
      Object.keys(SERIALIZATION).filter((other) => other !== folder && !allowed.includes(other)),
    ),
  ),
];

/** The command line edits documents through one module, and knows nothing else of them. */
const oneDoor = {
  files: ['src/cli/**'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: '/document/(?!pointer/index\\.js$)',
            message: 'Import document/pointer/index.js instead.',
          },
        ],
      },
    ],
  },
};

/** Forms that make a reader stop and read again. */
const plainCode = {
  files: ['src/serialization/{document,plain,values,write}/**', 'src/cli/{edit,input}/**'],
  rules: {
    'no-cond-assign': ['error', 'always'],
    'no-multi-assign': 'error',
    'no-nested-ternary': 'error',
    'no-sequences': ['error', { allowInParentheses: false }],
    'no-void': 'error',
    'no-restricted-syntax': [
      'error',
      {
        selector:
          'AssignmentExpression:not(ExpressionStatement > *, ForStatement > *, [operator="??="]:matches(ReturnStatement > *, ArrowFunctionExpression > *))',
        message: 'Give an assignment a statement of its own.',
      },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', '**/*.generated.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,mts}'], extends: [ts.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/simd/kernels/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: ['error', 'multi-line'],
      'no-restricted-properties': [
        'error',
        {
          property: 'codePointAt',
          message: 'Optimised, it reads past a slice. Use the one in codec/unicode.ts.',
        },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Const enums are how numbers get names here: they may repeat, and are compared with bytes from the input.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      '@typescript-eslint/no-unsafe-enum-assignment': 'off',
      '@typescript-eslint/no-duplicate-enum-values': 'off',
    },
  },
  layerRules,
  oneDoor,
  plainCode,
  // These are only compiled, and show what users may write.
  {
    files: ['test/package/releases/*'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-unused-expressions': 'off' },
  },
  { files: ['test/browser/page.mjs'], languageOptions: { globals: globals.browser } },
);
