// Lets `npm start` and `npm test` work on a fresh clone: installs what is missing, then builds.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const isInstalled = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  existsSync(`node_modules/${name}/package.json`),
);
// `npm ci` builds through `postprepare`, as an install from a git URL does. With `prepare`, npm would warn all who
// install the tarball of an install script.
execSync(isInstalled ? 'npm run build' : 'npm ci --include=dev', { stdio: 'inherit' });
