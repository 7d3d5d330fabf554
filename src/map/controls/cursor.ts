import type { LngLatLike, Map as MapLibreMap } from 'maplibre-gl';
import { element } from './dom.js';

export interface Cursor {
  /** Without a place it hides. */
  moveTo(place?: LngLatLike): void;
  remove(): void;
}

/** A mark that stays on a place as the map moves. */
export function placeCursor(map: MapLibreMap, className: string): Cursor {
  const mark = map.getCanvasContainer().appendChild(element('div', { className }));
  let place: LngLatLike | undefined;
  const moveTo = (to?: LngLatLike): void => {
    place = to;
    mark.hidden = !place;
    const point = place && map.project(place);
    if (point) mark.style.translate = `${point.x}px ${point.y}px`;
  };
  const moves = map.on('move', () => moveTo(place));
  const remove = (): void => {
    moves.unsubscribe();
    mark.remove();
  };
  return { moveTo, remove };
}
