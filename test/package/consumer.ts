// A web developer's project, outside the checkout, that has installed the package.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** Gives all that the command printed, and throws it if the command fails. */
export function run(command, parts, cwd) {
  // Without the settings that `npm test` puts in the environment, which name this checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
  );
  const { status, stdout, stderr, error } = spawnSync(command, parts, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(`${command} ${parts.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export function emptyProject() {
  const folder = mkdtempSync(join(tmpdir(), 'qvap-consumer-'));
  writeFiles(folder, { 'package.json': JSON.stringify({ name: 'consumer', private: true, type: 'module' }) });
  return folder;
}

/**
 * Installs with no network: the package's few dependencies are put in place first, and a build from git finds its tools
 * in npm's cache, which `npm ci` has filled.
 */
export function install(folder, source) {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  for (const [path, { dev, devOptional, peer }] of Object.entries(packages)) {
    if (path && !dev && !devOptional && !peer) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  return run('npm', ['install', '--offline', '--no-audit', '--no-fund', source], folder);
}

/** Copies libraries that the project would have installed itself, without their sources and source maps. */
export function copyLibraries(folder, names) {
  for (const path of names.map((name) => `node_modules/${name}`)) {
    const filter = (file) => !file.endsWith('.map') && file !== join(ROOT, path, 'src');
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, filter });
  }
}
