import type { Sweep, Volume } from '../radar/volume.js';

/** In metres. QVAP smooths over 20 times as much. */
const PREVIEW_GATE_SPACING = 1000;

/** Every few gates of each ray, for an early view that the full retrieval soon replaces. */
export function thinned(volume: Volume): Volume {
  return { ...volume, sweeps: volume.sweeps.map(thinnedSweep) };
}

function thinnedSweep(sweep: Sweep): Sweep {
  const stride = Math.max(1, Math.floor(PREVIEW_GATE_SPACING / sweep.gateSpacing));
  const gates = Math.ceil(sweep.gates / stride);
  const thin = (field: Float32Array): Float32Array =>
    new Float32Array(sweep.azimuths.length * gates).map(
      (_, index) => field[Math.floor(index / gates) * sweep.gates + (index % gates) * stride],
    );
  return {
    ...sweep,
    gates,
    gateSpacing: sweep.gateSpacing * stride,
    velocity: thin(sweep.velocity),
    reflectivity: sweep.reflectivity && thin(sweep.reflectivity),
    spectrumWidth: sweep.spectrumWidth && thin(sweep.spectrumWidth),
  };
}
