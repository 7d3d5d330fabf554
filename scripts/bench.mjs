// The benchmarks share TypeScript helpers with the tests, so they are bundled before they run.
import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';

const outdir = 'node_modules/.cache/qvap-bench';
await build({
  entryPoints: ['test/bench/main.ts', 'test/bench/child.ts'],
  outdir,
  outExtension: { '.js': '.mjs' },
  bundle: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
});
process.exit(
  spawnSync(process.execPath, [`${outdir}/main.mjs`, ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1,
);
