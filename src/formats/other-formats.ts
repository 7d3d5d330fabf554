// Formats that people bring and that are not read, so that the refusal can say what the file is.
/* eslint-disable no-control-regex -- these patterns match bytes */
import { textAt } from './bytes.js';
import type { TreeNode } from './tree.js';

/** Matched against a file's first bytes, as Latin-1 text. */
const SIGNATURES: [RegExp, string][] = [
  [/^.{0,40}(SDUS|NXUS|NOUS)\d\d [A-Z]{4} \d{6}/s, 'a NEXRAD Level III product; winds need Level II'],
  [/^\0[^\0].{16}\xff\xff\0\0.{2}[\0\xff].{5}\0[^\0]/s, 'a NEXRAD Level III product; winds need Level II'],
  [/^(<\?xml[^>]*>)?\s*<volume /, 'a Rainbow file; convert it to ODIM_H5 or CfRadial'],
  [/^(..\0\0|\0\0..|..)?UF[\0-\x7f].\0/s, 'a Universal Format (UF) file; convert it to CfRadial'],
  [/^(SSWB|COMM|VOLD).?\0/s, 'a DORADE file; convert it to CfRadial'],
  [/^RSTM/, 'a CINRAD file; convert it to CfRadial'],
  [/^\0\x1b.{10}\0\x1a/s, 'a big-endian IRIS file; convert it to CfRadial'],
  [/^.{0,40}BUFR[\0-\x1f]/s, 'a BUFR message; convert it to ODIM_H5'],
  [/^GRIB/, 'a GRIB file, which holds grids and not radar sweeps'],
  [/^CDF\x05/, 'a netCDF file of the CDF-5 kind; convert it to netCDF-4'],
  [/^\x0e\x03\x13\x01/, 'an HDF4 file; convert it to CfRadial'],
  [/^PK\x03\x04/, 'a zip archive; unpack it first'],
  [/^.{257}ustar/s, 'a tar archive; unpack it first'],
  [/^BZh\d1AY/, 'packed with bzip2; unpack it first'],
  [/^\x1f\x9d/, 'packed with Unix compress (.Z); unpack it first'],
];

/** What a file is and what to do with it, if it is of a known kind. */
export function describeOther(bytes: Uint8Array): string | undefined {
  const head = textAt(bytes, 0, 300);
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1];
}

export function isWebPage(bytes: Uint8Array): boolean {
  return /^\s*<(!doctype html|html)/i.test(textAt(bytes, 0, 100));
}

export function describeOtherHdf5(root: TreeNode): string | undefined {
  const names = root.childNames();
  if (names.includes('scan0')) return 'a GAMIC HDF5 file; convert it to ODIM_H5 or CfRadial';
  if (names.includes('overview') && names.includes('radar1')) return "in KNMI's own HDF5 format; convert it to ODIM_H5";
  return undefined;
}
