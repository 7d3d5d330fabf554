// Keeps layers on their map through `setStyle` and context loss, both of which drop or bury custom layers.
import type { CustomLayerInterface, Map as MapLibreMap } from 'maplibre-gl';

export interface Attached {
  layer: CustomLayerInterface;
  /** The layer is back in its place in a new style. */
  onRestored(): void;
  onMapRemoved(): void;
}

interface MapRecord {
  attached: Set<Attached>;
  /** The ids of the map's layers, bottom first, when it last drew. */
  order: string[];
  unsubscribe(): void;
}

const records = new WeakMap<MapLibreMap, MapRecord>();

/** Gives the function that undoes it. */
export function attach(map: MapLibreMap, attached: Attached): () => void {
  const record = records.get(map) ?? watch(map);
  record.attached.add(attached);
  record.order = map.getLayersOrder();
  return () => {
    record.attached.delete(attached);
    if (record.attached.size > 0) return;
    record.unsubscribe();
    records.delete(map);
  };
}

/** Called while drawing, the one time when the order is surely not that of a half-changed style. */
export function noteLayerOrder(map: MapLibreMap): void {
  const record = records.get(map);
  if (record) record.order = map.getLayersOrder();
}

function watch(map: MapLibreMap): MapRecord {
  const onStyle = (): void => restore(map, record);
  // `map.remove()` calls no layer's `onRemove`.
  const onRemove = (): void => [...record.attached].forEach((attached) => attached.onMapRemoved());
  const unsubscribe = (): void => void map.off('style.load', onStyle).off('remove', onRemove);
  const record: MapRecord = { attached: new Set(), order: [], unsubscribe };
  map.on('style.load', onStyle);
  map.on('remove', onRemove);
  records.set(map, record);
  return record;
}

/** From the top down, puts each layer under the first one that was above it and still exists. */
function restore(map: MapLibreMap, { attached, order }: MapRecord): void {
  const position = ({ layer }: Attached): number => order.indexOf(layer.id);
  for (const each of [...attached].sort((a, b) => position(b) - position(a))) {
    const above = order.slice(position(each) + 1).find((id) => map.getLayer(id));
    if (map.getLayer(each.layer.id)) map.moveLayer(each.layer.id, above);
    else map.addLayer(each.layer, above);
    each.onRestored();
  }
}
