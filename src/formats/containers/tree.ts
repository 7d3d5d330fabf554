import type { Part, ReadContext } from '../format.js';
import type { NumberArray } from '../moment.js';

/** Text, or numbers; a lone number is a list of one. */
export type Value = string[] | NumberArray;

/** A group or an array of an HDF5 or netCDF file. */
export interface TreeNode {
  /** An array's size along each dimension; absent for a group. */
  shape?: number[];
  childNames(): string[];
  child(name: string): TreeNode | undefined;
  attribute(name: string): Value | undefined;
  /** An array's values: all of them, or those from `start` up to `end` along its first dimension. */
  read(start?: number, end?: number): Value;
}

export interface Tree {
  root: TreeNode;
  /** Says so if the file is cut off. Reading what lay beyond the cut throws. */
  warnings: string[];
}

/** A format that lies inside HDF5 or netCDF. */
export interface TreeFormat {
  recognises(root: TreeNode): boolean;
  read(tree: Tree, context: ReadContext): Promise<Part>;
}

export function asText(value: Value | undefined): string | undefined {
  return Array.isArray(value) ? value[0]?.trim() : undefined;
}

/** The first number, also where it was written as text. */
export function asNumber(value: Value | undefined): number | undefined {
  const number = Array.isArray(value) ? parseFloat(value[0]) : value?.[0];
  return Number.isFinite(number) ? number : undefined;
}

export function asNumbers(value: Value | undefined): NumberArray | undefined {
  return Array.isArray(value) ? undefined : value;
}
