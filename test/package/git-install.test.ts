import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished, test } from 'vitest';
import { ROOT, copyLibraries, emptyProject, install, run, writeFiles } from './consumer.js';
import { radarFile, unbundledPage, usePages } from './pages.js';

const { expectWinds, expectPublishing } = usePages();

test('installed from a git URL, the package draws winds and publishes them', async ({ skip }) => {
  const [repository, project] = [emptyProject(), emptyProject()];
  onTestFinished(() => [repository, project].forEach((each) => rmSync(each, { recursive: true })));
  // A repository of the files as they are now, committed or not.
  const paths = run('git', ['ls-files', '--cached', '--others', '--exclude-standard'], ROOT).trim().split('\n');
  for (const path of paths) if (existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(repository, path));
  run('git', ['init', '--quiet'], repository);
  run('git', ['add', '.'], repository);
  run('git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--quiet', '-m', 'All'], repository);

  try {
    install(project, `git+${pathToFileURL(repository).href}`);
  } catch (error) {
    skip(error.message.includes('ENOTCACHED'), "npm's cache lacks the build tools; run `npm ci` first");
    throw error;
  }
  copyLibraries(project, ['maplibre-gl']);
  writeFiles(project, { 'radar.h5': await radarFile() });
  await expectWinds(await unbundledPage(project));
  await expectPublishing(project);
}, 600_000);
