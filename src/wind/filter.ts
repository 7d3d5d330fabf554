import type { WindowLayout } from './window.js';

/** Replaces each gate of a field by the sum over its window (eq. 6), at a cost that does not depend on the window. */
export function sumWindows(field: Float64Array, gates: number, { halfGates, bandEnds, spans }: WindowLayout): void {
  const rays = field.length / gates;
  // Row n holds the sum of the first n rays, each already summed along the beam.
  const table = new Float64Array((rays + 1) * gates);
  const along = new Float64Array(gates + 1);
  for (let row = 0; row < field.length; row += gates) {
    for (let gate = 0; gate < gates; gate++) along[gate + 1] = along[gate] + field[row + gate];
    for (let gate = 0; gate < gates; gate++) {
      const sum = along[Math.min(gates, gate + halfGates + 1)] - along[Math.max(0, gate - halfGates)];
      table[row + gates + gate] = table[row + gate] + sum;
    }
  }
  for (let ray = 0, span = 0; ray < rays; ray++) {
    for (let band = 0, gate = 0; band < bandEnds.length; band++, span += 2) {
      const first = ((spans[span] + rays) % rays) * gates;
      const end = (spans[span + 1] % rays) * gates;
      const turns = Math.floor(spans[span + 1] / rays) - Math.floor(spans[span] / rays);
      for (; gate < bandEnds[band]; gate++) {
        field[ray * gates + gate] = table[end + gate] - table[first + gate] + turns * table[field.length + gate];
      }
    }
  }
}
