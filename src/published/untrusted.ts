import { QvapError } from '../radar/errors.js';
import { FORMAT, VERSION, type Credit, type StoredRadar } from './format.js';

/** One folder or file within another. It cannot hold a slash, an escape, a scheme or a leading dot. */
const PLAIN_NAME = /^\w[\w.-]{0,127}$/;
const LONGEST_TEXT = 2000;

/** A piece of a file's JSON, which gives up its values only once they are checked. Errors name the file and the member. */
export class Untrusted {
  constructor(
    private readonly value: unknown,
    private readonly file: string,
    private readonly path = '',
  ) {}

  /** Parses an index or a header, and checks its format and version. */
  static parse(bytes: Uint8Array, file: string): Untrusted {
    const text = new TextDecoder().decode(bytes);
    let value: { format?: unknown; version?: unknown } | undefined;
    try {
      value = JSON.parse(text);
    } catch {
      if (text.includes(FORMAT) || text.trim() === '') throw damaged('its JSON is cut off or garbled', file);
    }
    if (value?.format !== FORMAT) throw new QvapError('unknown-format', 'not a file that `qvap publish` wrote', file);
    const root = new Untrusted(value, file);
    const version = root.at('version').integer(1, Infinity);
    if (version <= VERSION) return root;
    throw new QvapError('unsupported-format', `its format version is ${version}; upgrade maplibre-qvap`, file);
  }

  at(member: string): Untrusted {
    if (typeof this.value !== 'object' || this.value === null) this.refuse('an object');
    const value = (this.value as Record<string, unknown>)[member];
    return new Untrusted(value, this.file, this.path ? `${this.path}.${member}` : member);
  }

  /** Gives `undefined` for a member that is absent. */
  optional(member: string): Untrusted | undefined {
    const found = this.at(member);
    return found.value === undefined || found.value === null ? undefined : found;
  }

  list(least: number, most: number): Untrusted[] {
    const { value, file, path } = this;
    if (!Array.isArray(value) || value.length < least) this.refuse(least > 0 ? `a list of ${least} or more` : 'a list');
    if (value.length > most) throw new QvapError('over-limit', `over the limit on ${path}, which is ${most}`, file);
    return value.map((item, position) => new Untrusted(item, file, `${path}[${position}]`));
  }

  number(least: number, most: number): number {
    const { value } = this;
    if (typeof value === 'number' && value >= least && value <= most) return value;
    this.refuse(`a number from ${least} to ${most}`);
  }

  integer(least: number, most: number): number {
    return Number.isInteger(this.value) ? this.number(least, most) : this.refuse('a whole number');
  }

  isTrue(): boolean {
    return this.value === true;
  }

  text(): string {
    return typeof this.value === 'string' ? this.value.slice(0, LONGEST_TEXT) : this.refuse('text');
  }

  /** A name that cannot lead out of the folder. */
  name(): string {
    return PLAIN_NAME.test(this.text()) ? this.text() : this.refuse('a plain name within the folder');
  }

  refuse(expected: string): never {
    throw damaged(`${this.path} must be ${expected}`, this.file);
  }
}

export function damaged(reason: string, file: string): QvapError {
  return new QvapError('damaged-file', `damaged: ${reason}`, file);
}

export function checkFileSize(size: number, most: number, file: string): void {
  if (size > most)
    throw new QvapError('over-limit', `over the limit on its size, which is ${most / 2 ** 20} MiB`, file);
}

export function checkedRadar(radar: Untrusted): StoredRadar {
  const credit = radar.optional('credit');
  return {
    name: radar.at('name').text(),
    longitude: radar.at('longitude').number(-180, 180),
    latitude: radar.at('latitude').number(-90, 90),
    altitude: radar.at('altitude').number(-500, 30_000),
    range: radar.at('range').number(0, 2e6),
    ...(radar.at('simulated').isTrue() && { simulated: true }),
    ...(credit && { credit: checkedCredit(credit) }),
  };
}

/** A link of any other scheme, such as `javascript:`, is dropped. */
function checkedCredit(credit: Untrusted): Credit {
  const url = credit.optional('url')?.text() ?? '';
  return { text: credit.at('text').text(), ...(/^https?:\/\/[^\s"'<>]+$/i.test(url) && { url }) };
}
