// The comments from which the API reference is made.
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from './consumer.js';

const ENTRIES = { 'maplibre-qvap': resolve(ROOT, 'src/index.ts'), 'maplibre-qvap/core': resolve(ROOT, 'src/core.ts') };

/** What an example may use without making it, besides every exported name. */
const GIVEN = {
  'map, left, right': "import('maplibre-gl').Map",
  layer: 'QvapLayer',
  source: 'QvapSource',
  'bytes, first, second': 'Uint8Array',
  file: 'File',
  files: 'RadarFile[]',
  'text, csv, url': 'string',
  site: 'Site',
  sweep: 'Sweep',
  volume: 'Volume',
  volumes: 'Volume[]',
  // The layer in examples for the map, and the result of a retrieval in those for the core.
  winds: 'QvapLayer & Winds',
  select: 'HTMLSelectElement',
  readFile: "typeof import('node:fs/promises').readFile",
  writeFile: "typeof import('node:fs/promises').writeFile",
  terrain: 'Terrain',
};

const { config } = ts.readConfigFile(resolve(ROOT, 'tsconfig.json'), ts.sys.readFile);
const parsed = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
const paths = Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, [path]]));
const options = { ...parsed.options, paths, noUnusedLocals: false, noUnusedParameters: false };
const roots = [...Object.values(ENTRIES), ...parsed.fileNames.filter((name) => name.endsWith('.d.ts'))];
const program = ts.createProgram(roots, options);
const checker = program.getTypeChecker();

const exported = new Map(
  Object.entries(ENTRIES).flatMap(([entry, path]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
      .map((alias) => [alias.name, { entry, symbol: checker.getAliasedSymbol(alias) }]),
  ),
);

const fileOf = (symbol) => symbol.declarations[0].getSourceFile().fileName.slice(ROOT.length + 1);
const tagsOf = (symbol, name) => symbol.getJsDocTags(checker).filter((tag) => tag.name === name);

function isPublic(member) {
  const flags = ts.getCombinedModifierFlags(member.declarations[0]);
  const isHidden = flags & ts.ModifierFlags.NonPublicAccessibilityModifier || member.name.startsWith('#');
  return !isHidden && tagsOf(member, 'internal').length === 0 && fileOf(member).startsWith('src/');
}

/** Each exported name, and each member of an exported class, interface or type. */
const names = new Map();
for (const [name, { symbol }] of exported) {
  names.set(symbol.declarations[0], { name, symbol });
  if (!(symbol.flags & ts.SymbolFlags.Type)) continue;
  for (const member of checker.getDeclaredTypeOfSymbol(symbol).getProperties()) {
    if (!member.declarations?.length || !isPublic(member) || names.has(member.declarations[0])) continue;
    names.set(member.declarations[0], { name: `${name}.${member.name}`, symbol: member });
  }
}
const listed = (all) => all.map(({ name, symbol }) => `${fileOf(symbol)}: ${name}`).sort();

test('every public name has a comment', () => {
  expect(names.size).toBeGreaterThan(300);
  const bare = [...names.values()].filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0);
  expect(listed(bare)).toEqual([]);
});

test('every class and function has an example', () => {
  const callable = [...names.values()].filter(
    ({ symbol }) => symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function),
  );
  expect(callable.length).toBeGreaterThan(20);
  expect(listed(callable.filter(({ symbol }) => tagsOf(symbol, 'example').length === 0))).toEqual([]);
});

function globals() {
  const own = [...exported].flatMap(([name, { entry, symbol }]) => [
    symbol.flags & ts.SymbolFlags.Value ? `const ${name}: typeof import('${entry}').${name};` : '',
    symbol.flags & ts.SymbolFlags.Type ? `type ${name} = import('${entry}').${name};` : '',
  ]);
  const given = Object.entries(GIVEN).flatMap(([list, type]) =>
    list.split(', ').map((name) => `const ${name}: ${type};`),
  );
  return `export {}; declare global { ${[...own, ...given].join('\n')} }`;
}

test('every example compiles', () => {
  const examples = [...names.values()].flatMap(({ name, symbol }) =>
    tagsOf(symbol, 'example').map(({ text }) => {
      const whole = ts.displayPartsToString(text);
      return { label: `${fileOf(symbol)}: ${name}`, code: /```\w*\n([^]*?)```/.exec(whole)?.[1] ?? whole };
    }),
  );
  examples.push({ label: 'a wrong example', code: "layer.setOptions({ symbol: 'dots' });" });
  const pathOf = (name) => resolve(ROOT, `example-${name}.ts`).replaceAll('\\', '/');
  const sources = new Map(examples.map(({ code }, index) => [pathOf(index), `${code}\nexport {};`]));
  sources.set(pathOf('globals'), globals());

  const host = ts.createCompilerHost(options);
  const fromDisk = host.getSourceFile;
  host.getSourceFile = (path, language) =>
    sources.has(path)
      ? ts.createSourceFile(path, sources.get(path), language)
      : (program.getSourceFile(path) ?? fromDisk(path, language));
  const compiled = ts.createProgram([...roots, ...sources.keys()], options, host);
  const errors = examples.flatMap(({ label }, index) => {
    const file = compiled.getSourceFile(pathOf(index));
    return [...compiled.getSyntacticDiagnostics(file), ...compiled.getSemanticDiagnostics(file)].map(
      ({ messageText }) => `${label}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
  });
  expect(errors).toEqual([expect.stringMatching(/^a wrong example: .*"dots"/)]);
});
