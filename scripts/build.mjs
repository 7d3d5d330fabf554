import { rmSync } from 'node:fs';
import { build } from 'esbuild';

const common = { bundle: true, target: 'es2022', logLevel: 'warning', loader: { '.glsl': 'text' } };
const external = ['h5wasm', 'geotiff'];

rmSync('dist', { recursive: true, force: true });
await build({ ...common, entryPoints: ['src/core.ts'], outdir: 'dist', format: 'esm', external });
await build({
  ...common,
  entryPoints: { cli: 'src/cli/main.ts' },
  outdir: 'dist',
  format: 'esm',
  platform: 'node',
  external,
  banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
});
