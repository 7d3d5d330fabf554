import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycles } from './scripts/no-import-cycles.mjs';

// Data flows one way: a folder imports only from the folders before it.
const FOLDERS = [
  'radar',
  'geo',
  'formats',
  'simulate',
  'clean',
  'trust',
  'wind',
  'verify',
  'export',
  'published',
  'feeds',
  'worker',
  'map',
  'cli',
];
const PAGE_AND_NODE_GLOBALS = ['window', 'document', 'navigator', 'self', 'fetch', 'Worker', 'process', 'Buffer'];

function folderRules(folder, position) {
  const isPure = position < FOLDERS.indexOf('feeds');
  const later = [...FOLDERS.slice(position + 1).map((name) => `${name}/`), 'core\\.js$', 'index\\.js$'];
  const patterns = [
    { regex: `^(\\.\\./)+(${later.join('|')})`, message: `${folder}/ imports only from the folders before it.` },
    { regex: '^maplibre-gl', allowTypeImports: folder === 'map', message: 'Only map/ knows MapLibre, by its types.' },
  ];
  if (folder !== 'cli') patterns.push({ regex: '^node:', message: 'Only cli/ may use Node.' });
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(isPure ? PAGE_AND_NODE_GLOBALS : [])],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'site', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts', 'examples/**/*.ts'],
    plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'local/no-import-cycles': 'error',
    },
  },
  FOLDERS.map(folderRules),
);
