#!/usr/bin/env node
import { constants } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { infoCommand } from './commands/info.js';
import { overlapCommand } from './commands/overlap.js';
import { profileCommand } from './commands/profile.js';
import { verifyCommand } from './commands/verify.js';
import { windsCommand } from './commands/winds.js';
import { explain, fileError } from './failure.js';
import { removeUnfinished } from './output/output.js';
import { fail, say } from './output/terminal.js';
import { publishCommand } from './publish/command.js';
import { serveTasks } from './threads/threads.js';

function program(): Command {
  const qvap = new Command('qvap')
    .description('Horizontal winds from Doppler radar files, each with a quality index (QI).')
    .version(manifest.version);
  const commands = [
    infoCommand(),
    windsCommand(),
    verifyCommand(),
    profileCommand(),
    overlapCommand(),
    publishCommand(),
  ];
  for (const command of commands) qvap.addCommand(command);
  for (const command of [qvap, ...commands]) {
    command.configureOutput({
      outputError: (text) =>
        say(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    });
  }
  return qvap;
}

function endCleanly(): void {
  process.on('exit', removeUnfinished);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, is no failure.
    if (error.code !== 'EPIPE') fail(fileError(error, 'stdout').message);
    process.exit();
  });
  // The work is still worth finishing when nobody reads the warnings.
  process.stderr.on('error', () => {});
}

if (isMainThread) {
  endCleanly();
  try {
    await program().parseAsync();
  } catch (error) {
    fail(explain(error));
    // Other threads may still be at work.
    process.stderr.write('', () => process.exit());
  }
} else {
  serveTasks();
}
