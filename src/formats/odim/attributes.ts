import { asNumber, asNumbers, asText, type TreeNode, type Value } from '../containers/tree.js';
import type { NumberArray } from '../moment.js';

/** The attributes that hold at one level of an ODIM file: its own `what`, `where` and `how`, then its parents'. */
export class Attributes {
  private readonly groups: TreeNode[];

  constructor(
    level: TreeNode,
    private readonly parent?: Attributes,
  ) {
    this.groups = ['what', 'where', 'how'].flatMap((name) => level.child(name) ?? []);
  }

  text(name: string): string | undefined {
    return asText(this.find(name));
  }

  number(name: string): number | undefined {
    return asNumber(this.find(name));
  }

  numbers(name: string): NumberArray | undefined {
    return asNumbers(this.find(name));
  }

  isTrue(name: string): boolean {
    return this.text(name)?.toLowerCase() === 'true' || this.number(name) === 1;
  }

  /** From a YYYYMMDD and a HHmmss attribute, in ms since 1970. */
  time(dateName: string, timeName: string): number | undefined {
    const digits = (name: string): string =>
      this.text(name)?.replace(/\D/g, '') ?? String(this.number(name)).padStart(6, '0');
    const stamp = /^(\d{4})(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)?/.exec(`${digits(dateName)} ${digits(timeName)}`);
    if (!stamp) return undefined;
    const [year, month, day, hour, minute, second] = stamp.slice(1).map((part = '0') => Number(part));
    return year > 1900 ? Date.UTC(year, month - 1, day, hour, minute, second) : undefined;
  }

  private find(name: string): Value | undefined {
    for (const group of this.groups) {
      const value = group.attribute(name);
      if (value) return value;
    }
    return this.parent?.find(name);
  }
}
