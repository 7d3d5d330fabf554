// An ESLint rule. The usual plugins' `no-cycle` passes over imports of types, which tangle a design just as much.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

const sourceOf = (file, specifier) => resolve(dirname(file), specifier).replace(/\.js$/, '.ts');

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const specifiers = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    const own = specifiers.filter((specifier) => specifier.startsWith('.'));
    importsByFile.set(file, own.map((specifier) => sourceOf(file, specifier)).filter(existsSync));
  }
  return importsByFile.get(file);
}

/** A chain of imports that leads from one file to another, if there is one. */
function chainOf(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from) || !existsSync(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const rest = chainOf(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const noImportCycles = {
  create({ filename, report }) {
    const check = ({ source }) => {
      const chain = source?.value?.startsWith('.') && chainOf(sourceOf(filename, source.value), filename);
      const names = chain && chain.map((file) => relative(dirname(filename), file));
      if (names) report({ node: source, message: `This import leads back here: ${names.join(' → ')}.` });
    };
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};
