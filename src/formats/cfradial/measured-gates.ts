// Our exports put all sweeps on one range axis, since other readers take no more. That axis is as fine as the finest
// sweep, so every measured gate fills one column or several, and three variables tell how to get the gates back.
import type { Moment, NumberArray } from '../moment.js';
import type { SweepVariables } from './layout.js';

/** Where the gates of a ray lie, in metres. */
export type Gates = Pick<Moment, 'gates' | 'firstGate' | 'gateSpacing'>;

/** The variable that holds each of these for every sweep. Stored files depend on the names. */
export const MEASURED_VARIABLES: Record<keyof Gates, string> = {
  gates: 'qvap_measured_gates',
  firstGate: 'qvap_measured_first_gate',
  gateSpacing: 'qvap_measured_gate_spacing',
};

/** The measured gate in which a column's centre lies. It may be before the first or past the last. */
export function gateOfColumn(axis: Omit<Gates, 'gates'>, measured: Gates, column: number): number {
  const range = axis.firstGate + column * axis.gateSpacing;
  // A centre on the edge between two gates goes to the further, whatever the rounding.
  return Math.floor((range - measured.firstGate) / measured.gateSpacing + 0.5 + 1e-6);
}

/** A field of one of our exports on the gates that were measured. That of any other file comes back as it is. */
export function onMeasuredGates(sweep: SweepVariables, stored: Moment): Moment {
  const { codes } = stored;
  if (Array.isArray(codes) || !sweep.find(MEASURED_VARIABLES.gates)) return stored;
  const [gates, firstGate, gateSpacing] = Object.values(MEASURED_VARIABLES).map((name) => sweep.typical(name));
  if (!(Number.isInteger(gates) && gates > 0 && gates <= stored.gates))
    throw new Error('its gates are not in the file');
  const measured = { gates, firstGate, gateSpacing };
  const columns = new Int32Array(gates).fill(-1);
  for (let column = 0; column < stored.gates; column++) columns[gateOfColumn(stored, measured, column)] = column;
  return { ...stored, ...measured, codes: picked(codes, stored.gates, columns) };
}

function picked(codes: NumberArray, rowLength: number, columns: Int32Array): Float32Array {
  const values = new Float32Array((codes.length / rowLength) * columns.length);
  for (let row = 0, at = 0; row < codes.length; row += rowLength) {
    for (const column of columns) values[at++] = column < 0 ? NaN : codes[row + column];
  }
  return values;
}
