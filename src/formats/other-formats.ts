// Formats that people bring and that are not read, so that the refusal can say what the file is.
/* eslint-disable no-control-regex -- these patterns match bytes */
import { QvapError } from '../radar/errors.js';
import { textAt } from './bytes.js';
import type { TreeNode } from './containers/tree.js';

/** Matched against a file's first bytes, as Latin-1 text. */
const SIGNATURES: [RegExp, string][] = [
  [/^(<\?xml[^>]*>)?\s*<volume /, 'a Rainbow file; convert it to ODIM_H5 or CfRadial'],
  [/^(..\0\0|\0\0..|..)?UF[\0-\x7f].\0/s, 'a Universal Format (UF) file; convert it to CfRadial'],
  [/^(SSWB|COMM|VOLD).?\0/s, 'a DORADE file; convert it to CfRadial'],
  [/^RSTM/, 'a CINRAD file; convert it to CfRadial'],
  [/^\0\x1b.{10}\0\x1a/s, 'a big-endian IRIS file; convert it to CfRadial'],
  [/^.{0,40}BUFR[\0-\x1f]/s, 'a BUFR message; convert it to ODIM_H5'],
  [/^GRIB/, 'a GRIB file, which holds grids and not radar sweeps'],
  [/^CDF\x05/, 'a netCDF file of the CDF-5 kind; convert it to netCDF-4'],
  [/^\x0e\x03\x13\x01/, 'an HDF4 file; convert it to CfRadial'],
  [/^\x1f\x9d/, 'packed with Unix compress (.Z); unpack it first'],
  [/^\xfd7zXZ/, 'packed with xz; unpack it first'],
  [/^\x28\xb5\x2f\xfd/, 'packed with Zstandard; unpack it first'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive; unpack it first'],
  [/^Rar!\x1a/, 'a RAR archive; unpack it first'],
  [/^(\x89PNG|GIF8|\xff\xd8\xff|II\*\0|MM\0\*)/, 'a picture, which holds no velocities'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer in place of the file; fetch the file itself'],
];

/** Each is told by a set of names at the root of an HDF5 or netCDF file: of groups, variables or attributes. */
const ROOT_NAMES: [string[], string][] = [
  [['scan0'], 'a GAMIC HDF5 file; convert it to ODIM_H5 or CfRadial'],
  [['overview', 'radar1'], "in KNMI's own HDF5 format; convert it to ODIM_H5"],
  [
    ['radialAzim', 'radialElev'],
    "in the India Meteorological Department's (IMD) netCDF layout; convert it to CfRadial",
  ],
  [['TypeName', 'DataType'], 'an EDGE or WDSS-II netCDF file; convert it to ODIM_H5 or CfRadial'],
  [['Azimuth', 'GateWidth'], 'an EDGE or WDSS-II netCDF file; convert it to ODIM_H5 or CfRadial'],
  [['Fixed_Angle', 'Cell_Spacing'], 'an NCAR Foray netCDF file; convert it to CfRadial'],
];

/** The error for a file that no reader knows. */
export function refusalOf(bytes: Uint8Array): QvapError {
  const head = textAt(bytes, 0, 300);
  const other = SIGNATURES.find(([signature]) => signature.test(head));
  if (other) return new QvapError('unsupported-format', other[1]);
  const reason = /^\s*<(!doctype html|html)/i.test(head)
    ? 'not a radar file but a web page; check its URL'
    : 'not a radar file in a known format (ODIM_H5, NEXRAD Level II or III, CfRadial or IRIS RAW)';
  return new QvapError('unknown-format', reason);
}

/** The error for an HDF5 or netCDF file that no reader knows. */
export function refusalOfTree(root: TreeNode): QvapError {
  const has = (name: string): boolean => root.childNames().includes(name) || root.attribute(name) !== undefined;
  const other = ROOT_NAMES.find(([names]) => names.every(has));
  return other
    ? new QvapError('unsupported-format', other[1])
    : new QvapError('unknown-format', 'not a radar file: it is HDF5 or netCDF, but neither ODIM_H5 nor CfRadial');
}
