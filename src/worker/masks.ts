// Masks need a polygon library, which a map of one radar can do without. This part loads on demand.
export { radarMasks } from '../geo/masks/masks.js';
export { maskOutlines } from '../geo/masks/outlines.js';
