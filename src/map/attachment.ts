// Keeps layers on their map through `setStyle` and context loss, both of which drop or bury custom layers.
import type { CustomLayerInterface, Map as MapLibreMap, StyleSpecification } from 'maplibre-gl';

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
  /** The style in which the layers were last put in place. */
  stylesheet: StyleSpecification;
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
  if (!record) return;
  if (record.stylesheet === map.style.stylesheet) record.order = map.getLayersOrder();
  // Before MapLibre 5.16, a style that is applied as a difference fires no `style.load`.
  else queueMicrotask(() => record.stylesheet === map.style?.stylesheet || restore(map, record));
}

function watch(map: MapLibreMap): MapRecord {
  const onStyle = (): void => restore(map, record);
  // `map.remove()` calls no layer's `onRemove`.
  const onRemove = (): void => [...record.attached].forEach((attached) => attached.onMapRemoved());
  // The first releases of MapLibre 5 do not tell a layer that its GPU objects are gone.
  const onLost = (): void => {
    const gl = map.getCanvas().getContext('webgl2');
    if (gl?.isContextLost()) for (const { layer } of record.attached) layer.onRemove?.(map, gl);
  };
  const subscriptions = [map.on('style.load', onStyle), map.on('remove', onRemove), map.on('webglcontextlost', onLost)];
  const unsubscribe = (): void => subscriptions.forEach((subscription) => subscription.unsubscribe());
  const record: MapRecord = { attached: new Set(), order: [], stylesheet: map.style.stylesheet, unsubscribe };
  records.set(map, record);
  return record;
}

/** From the top down, puts each layer under the first one that was above it and still exists. */
function restore(map: MapLibreMap, record: MapRecord): void {
  const { attached, order } = record;
  record.stylesheet = map.style.stylesheet;
  const position = ({ layer }: Attached): number => order.indexOf(layer.id);
  for (const each of [...attached].sort((a, b) => position(b) - position(a))) {
    const above = order.slice(position(each) + 1).find((id) => map.getLayer(id));
    if (map.getLayer(each.layer.id)) map.moveLayer(each.layer.id, above);
    else map.addLayer(each.layer, above);
    each.onRestored();
  }
}
