import { buildHdf5 } from './hdf5-file.js';

const QUANTITIES = { velocity: 'VRADH', reflectivity: 'DBZH', spectrumWidth: 'WRADH', correlation: 'RHOHV' };
const GAIN = 0.01;
const OFFSET = -327.68;

/**
 * An ODIM_H5 file of a volume, with values to 0.01. Sweeps may lack any field, velocity too.
 * Options: `version` ('2.2'), and `edit(tree)` to change the file's tree (see `buildHdf5`) before it is written.
 */
export function buildOdim(volume, { version = '2.2', edit } = {}) {
  const { site, sweeps } = volume;
  const tree = {
    attrs: { Conventions: `ODIM_H5/V${version.replace('.', '_')}` },
    what: {
      attrs: {
        object: sweeps.length > 1 ? 'PVOL' : 'SCAN',
        version: `H5rad ${version}`,
        source: `PLC:${site.name}`,
        ...stamp(sweeps[0].time),
      },
    },
    where: { attrs: { lon: site.longitude, lat: site.latitude, height: site.altitude } },
    how: { attrs: { simulated: volume.simulated ? 'True' : undefined } },
  };
  sweeps.forEach((sweep, index) => (tree[`dataset${index + 1}`] = datasetOf(sweep, version)));
  edit?.(tree);
  return buildHdf5(tree);
}

function stamp(time) {
  const digits = new Date(time).toISOString().replace(/\D/g, '');
  return { date: digits.slice(0, 8), time: digits.slice(8, 14) };
}

function datasetOf(sweep, version) {
  const { elevation, azimuths, gates, firstGate, gateSpacing } = sweep;
  const { date, time } = stamp(sweep.time);
  const rstart = (firstGate - gateSpacing / 2) / (version < '2.4' ? 1000 : 1);
  const edges = (shift) => Float64Array.from(azimuths, (azimuth) => (azimuth + shift + 360) % 360);
  const dataset = {
    what: { attrs: { product: 'SCAN', startdate: date, starttime: time } },
    where: {
      attrs: { elangle: elevation, nbins: gates, nrays: azimuths.length, rscale: gateSpacing, rstart, a1gate: 0 },
    },
    how: { attrs: { NI: sweep.nyquist, beamwidth: sweep.beamWidth, startazA: edges(-0.25), stopazA: edges(0.25) } },
  };
  const shape = [azimuths.length, gates];
  Object.entries(QUANTITIES)
    .filter(([field]) => sweep[field])
    .forEach(([field, quantity], index) => {
      const data = new Uint16Array(sweep[field].length).map((_, at) => Math.round((sweep[field][at] - OFFSET) / GAIN));
      dataset[`data${index + 1}`] = {
        what: { attrs: { quantity, gain: GAIN, offset: OFFSET, nodata: 65535, undetect: 0 } },
        data: { data, shape, chunks: shape, compression: 'gzip', compression_opts: 1 },
      };
    });
  return dataset;
}
