// Runs the paper's two simulations with the package's core, off the main thread.
import { expose } from 'comlink';
import {
  ALDERGROVE,
  gateToPosition,
  retrieveQvap,
  simulatedWind,
  simulateVolume,
  type QvapFields,
  type QvapWindow,
  type Sweep,
} from 'maplibre-qvap/core';

export interface Settings extends Omit<QvapWindow, 'maxHalfAngle'> {
  noise: number;
  /** Of the ring in Fig. 2, in metres. */
  range: number;
}

/** At `x` km east and `y` km north of the radar. */
export interface Cell {
  x: number;
  y: number;
  u: number;
  v: number;
  qi: number;
  truth: { u: number; v: number };
}

export interface Replay {
  ring: { azimuth: number; measured: number; filtered: number }[];
  uniform: Cell[];
  rotating: Cell[];
}

const { site } = ALDERGROVE;
const radar = { site, sweeps: ALDERGROVE.sweeps.slice(0, 1) };
/** Kilometres. */
const [REACH, CELL] = [112, 2];

function run(flow: 'uniform' | 'rotating', { noise, halfWidth, minHalfAngle }: Settings): [Sweep, QvapFields, Cell[]] {
  const [sweep] = simulateVolume({ flow, radar, noise }).sweeps;
  const window = { halfWidth, minHalfAngle };
  // Without the cap on QI, which is not the paper's.
  const fields = retrieveQvap(sweep, { site, window, radial: true, spreadLimit: false });
  const cells: Cell[] = [];
  for (let x = -REACH; x <= REACH; x += CELL) {
    for (let y = -REACH; y <= REACH; y += CELL) {
      const [range, azimuth] = [1000 * Math.hypot(x, y), ((Math.atan2(x, y) * 180) / Math.PI + 360) % 360];
      const gate = Math.floor(range / sweep.gateSpacing);
      const index = Math.floor((azimuth / 360) * sweep.azimuths.length) * sweep.gates + gate;
      if (gate >= sweep.gates || Number.isNaN(fields.u[index])) continue;
      const truth = simulatedWind({ flow }, gateToPosition(site, { elevation: sweep.elevation, azimuth, range }));
      cells.push({ x, y, u: fields.u[index], v: fields.v[index], qi: fields.qi[index], truth });
    }
  }
  return [sweep, fields, cells];
}

function replay(settings: Settings): Replay {
  const [sweep, { radial }, uniform] = run('uniform', settings);
  const gate = Math.floor(settings.range / sweep.gateSpacing);
  const ring = Array.from(sweep.azimuths, (azimuth, ray) => {
    const index = ray * sweep.gates + gate;
    return { azimuth, measured: sweep.velocity[index], filtered: radial?.[index] ?? NaN };
  });
  return { ring, uniform, rotating: run('rotating', settings)[2] };
}

expose(replay);
