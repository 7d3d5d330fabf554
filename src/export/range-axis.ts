// The one range axis on which a CfRadial export holds all its sweeps.
import { gateOfColumn, type Gates } from '../formats/cfradial/measured-gates.js';
import { volumeBudget } from '../radar/limits.js';
import type { Sweep } from '../radar/volume.js';

/** The gates of the finest sweep, continued both ways until they take in the gates of every other. */
export function rangeAxis(sweeps: Sweep[]): Gates {
  const { firstGate, gateSpacing } = sweeps.reduce((finest, each) =>
    each.gateSpacing < finest.gateSpacing ? each : finest,
  );
  const axis = { gates: 0, firstGate, gateSpacing };
  while (sweeps.some((sweep) => gateOfColumn(axis, sweep, 0) > 0)) axis.firstGate -= gateSpacing;
  for (const sweep of sweeps) while (gateOfColumn(axis, sweep, axis.gates) < sweep.gates) axis.gates++;
  // What could not be read back is not written.
  const spend = volumeBudget('the CfRadial export');
  for (const { azimuths } of sweeps) spend(azimuths.length, axis.gates);
  return axis;
}

/** For each column of the axis, the sweep's gate there, or −1. */
export function gatesOnAxis(axis: Gates, sweep: Sweep): Int32Array {
  return new Int32Array(axis.gates).map((_, column) => {
    const gate = gateOfColumn(axis, sweep, column);
    return gate >= 0 && gate < sweep.gates ? gate : -1;
  });
}
