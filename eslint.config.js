import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each layer of src/, and the layers that it may import. */
const LAYERS = {
  common: [],
  solver: ['common'],
  streets: ['common', 'solver'],
  planning: ['common', 'solver', 'streets'],
  corrections: ['common', 'streets', 'planning'],
  exports: ['common', 'streets', 'planning'],
  platform: ['common'],
  api: ['common', 'solver', 'streets', 'planning', 'corrections', 'exports', 'platform'],
  workers: ['common', 'solver', 'streets', 'planning', 'corrections', 'exports', 'platform', 'api'],
  cli: [
    'common',
    'solver',
    'streets',
    'planning',
    'corrections',
    'exports',
    'platform',
    'api',
    'workers',
  ],
};
const QUERIES_MESSAGE = 'Queries belong in api/storage: add a method to a table of Database.';
const PLAIN_LAYERS = ['common', 'solver', 'streets', 'planning', 'corrections', 'exports'];

/** Within these layers, each folder may import only those before it. */
const FOLDERS = {
  planning:
    'geometry clock rules options job model prepare check tours solve keep compare replan match score detour coverage'.split(
      ' ',
    ),
  api: (
    'schemas storage http threads keys networks layers required-sets jobs publications schedules extensions ' +
    'webhooks positions coverage cab operations sample'
  ).split(' '),
};

function importRules(layer, folder) {
  const barred = Object.keys(LAYERS).filter(
    (other) => other !== layer && !LAYERS[layer].includes(other),
  );
  const patterns = [];
  if (barred.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${barred.join('|')})/`,
      message: `${layer} may import only: ${LAYERS[layer].join(', ')}.`,
    });
  }
  if (PLAIN_LAYERS.includes(layer)) {
    patterns.push({
      regex: '^(@nestjs/|(typeorm|pg|bullmq|ioredis)$)',
      message: `${layer} runs in the CLI too, so it knows nothing of Nest, the database or the queue.`,
    });
  }
  const later = folder ? FOLDERS[layer].slice(FOLDERS[layer].indexOf(folder) + 1) : [];
  if (later.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${later.join('|')})/`,
      message: `${layer}/${folder} may import only the folders before it in eslint.config.js.`,
    });
  }
  if (layer === 'workers' || (layer === 'api' && folder !== 'storage'))
    patterns.push({ regex: '^(typeorm|pg)$', message: QUERIES_MESSAGE });
  if (layer === 'streets') {
    patterns.push({
      regex: '/solver/(?!graph/)',
      message: 'Of the solver, streets may import only graph/.',
    });
  }
  if (layer === 'solver') {
    patterns.push({
      regex: '^(@turf/|node:(fs|net|http))',
      message: 'The solver does no geography or I/O.',
    });
  }
  return {
    files: [folder ? `src/${layer}/${folder}/**` : `src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'curbline-data'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{src,migrations,web}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'max-lines': ['error', { max: 400 }],
      eqeqeq: ['error', 'smart'],
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  Object.keys(LAYERS).map((layer) => importRules(layer)),
  Object.entries(FOLDERS).flatMap(([layer, folders]) =>
    folders.map((folder) => importRules(layer, folder)),
  ),
  {
    files: ['src/{api,workers}/**'],
    ignores: ['src/api/storage/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'CallExpression[callee.property.name="query"]', message: QUERIES_MESSAGE },
      ],
    },
  },
);
