import type { Map as MapLibreMap, MapSourceDataEvent } from 'maplibre-gl';
import { latitudeOf, longitudeOf } from './mercator.js';

/** The terrain as the map draws it. */
export class Ground {
  /** Grows whenever heights may have changed. */
  revision = 0;

  constructor(private readonly map: MapLibreMap) {
    map.on('terrain', this.onTerrain);
    map.on('sourcedata', this.onSourceData);
  }

  hasTerrain(): boolean {
    return !!this.map.getTerrain();
  }

  exaggeration(): number {
    return this.map.getTerrain()?.exaggeration ?? 1;
  }

  /** In metres, exaggeration included; 0 without terrain. */
  heightAt(x: number, y: number): number {
    if (!this.map.terrain) return 0;
    return this.map.queryTerrainElevation([longitudeOf(x), latitudeOf(y)]) ?? 0;
  }

  dispose(): void {
    this.map.off('terrain', this.onTerrain);
    this.map.off('sourcedata', this.onSourceData);
  }

  private readonly onTerrain = (): void => {
    this.revision++;
  };

  private readonly onSourceData = ({ sourceId, tile }: MapSourceDataEvent): void => {
    if (tile && sourceId === this.map.getTerrain()?.source) this.revision++;
  };
}
