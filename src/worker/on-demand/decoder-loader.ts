// Starts the parts that scripts/on-demand.mjs splits off a classic script, one for each `import()` in the source.
import { QvapError, messageOf } from '../../radar/errors.js';

type LoadPart = (name: string) => Promise<unknown>;

/** What a part shares with the script that loads it. */
interface Host {
  QvapError: typeof QvapError;
  messageOf: typeof messageOf;
  loadPart: LoadPart;
}

/** Takes the host, and gives the part's exports. */
export type StartPart = (host: Host) => unknown;

/** Gives a function that loads each part once. `runScript` gives what the part's script leaves as `qvapPart`. */
export function partLoader(runScript: (name: string) => Promise<StartPart>): LoadPart {
  const loaded = new Map<string, Promise<unknown>>();
  const loadPart: LoadPart = (name) => {
    const part =
      loaded.get(name) ??
      runScript(name)
        .then((start) => start({ QvapError, messageOf, loadPart }))
        .catch((error: unknown) => {
          loaded.delete(name); // The network may be back for the next try.
          throw new QvapError('worker', `the ${name} decoder did not load: ${messageOf(error)}`);
        });
    loaded.set(name, part);
    return part;
  };
  return loadPart;
}
