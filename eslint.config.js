import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** What each source folder may import, beside itself. docs/architecture.md gives the reasons. */
const layers = {
  connector: [],
  generator: ['connector'],
  server: ['connector', 'generator'],
  'ant-like': ['connector', 'generator'],
  testing: ['connector', 'server'],
  cli: ['connector', 'generator', 'server', 'ant-like', 'testing'],
};
const folders = Object.keys(layers);

function forbid(files, patterns) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

function layerRule(folder) {
  const barred = [...folders.filter((other) => other !== folder && !layers[folder].includes(other)), 'samples', 'test'];
  const patterns = [{ regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${folder}/ may not import that folder.` }];
  if (folder === 'server') {
    patterns.push({
      regex: '/generator/(emitter/|index)',
      message: "server/ may import only the generator's readers.",
    });
  }
  return forbid([`${folder}/**`], patterns);
}

export default defineConfig(
  { ignores: ['dist', 'bench/.build', 'test/**/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: folders.map((folder) => `${folder}/**/*.{ts,cts}`),
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  folders.map(layerRule),
  forbid(
    ['samples/**'],
    [{ regex: `^(\\.\\./)+(${folders.join('|')}|dist)/`, message: 'Import the package by name.' }],
  ),
);
