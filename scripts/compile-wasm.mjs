// Compiles each AssemblyScript file, src/**/NAME.as.ts, to NAME.generated.ts, whose default export is the WebAssembly
// in base64. Inlined like that, it runs the same in Node, a page and a worker, with nothing to fetch.
import { readdirSync, statSync, writeFileSync } from 'node:fs';

// No runtime and no allocator: each module lays out the memory that it exports.
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd'];

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function compile(source, target) {
  const { main } = await import('assemblyscript/asc');
  const writeFile = (_, wasm) =>
    writeFileSync(target, `export default '${Buffer.from(wasm).toString('base64')}' as string;\n`);
  const { error, stderr } = await main([source, '--outFile', 'out.wasm', ...FLAGS], { writeFile });
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
}

const files = readdirSync('src', { recursive: true }).map((name) => `src/${name}`);
const sources = files.filter((name) => name.endsWith('.as.ts'));
// The parts that a module imports lie in an assembly/ folder.
const parts = files.filter((name) => /[\\/]assembly[\\/]/.test(name));
for (const source of sources) {
  const target = source.replace(/\.as\.ts$/, '.generated.ts');
  const inputs = [source, ...parts, 'scripts/compile-wasm.mjs'];
  if (inputs.some((input) => modified(input) > modified(target))) await compile(source, target);
}
