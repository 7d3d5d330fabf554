import type { Volume } from '../../radar/volume.js';

/** In metres. QVAP smooths over 20 times as much. */
const DRAFT_GATE_SPACING = 1000;

/** Every few gates of the lowest sweep, for first arrows that the full retrieval soon replaces. */
export function thinnedLowestSweep(volume: Volume): Volume {
  const [sweep] = volume.sweeps;
  const stride = Math.max(1, Math.floor(DRAFT_GATE_SPACING / sweep.gateSpacing));
  const gates = Math.ceil(sweep.gates / stride);
  const thin = (field: Float32Array): Float32Array =>
    new Float32Array(sweep.azimuths.length * gates).map(
      (_, index) => field[Math.floor(index / gates) * sweep.gates + (index % gates) * stride],
    );
  const thinned = {
    ...sweep,
    gates,
    gateSpacing: sweep.gateSpacing * stride,
    velocity: thin(sweep.velocity),
    reflectivity: sweep.reflectivity && thin(sweep.reflectivity),
    spectrumWidth: sweep.spectrumWidth && thin(sweep.spectrumWidth),
    correlation: sweep.correlation && thin(sweep.correlation),
  };
  return { ...volume, sweeps: [thinned] };
}
