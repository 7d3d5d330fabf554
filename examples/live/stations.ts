import { LngLat } from 'maplibre-gl';
import type { LiveFeedOptions } from 'maplibre-qvap';
import { nexradStations } from 'maplibre-qvap/core';

export interface Station {
  id: string;
  name: string;
  longitude: number;
  latitude: number;
}

export type FeedName = LiveFeedOptions['feed'];

/** These positions only place the dots to pick from. The winds go by those in the radars' own files. */
const FINNISH: Station[] = [
  { id: 'fianj', name: 'Anjalankoski', longitude: 27.1, latitude: 60.9 },
  { id: 'fikan', name: 'Kankaanpää', longitude: 22.5, latitude: 61.8 },
  { id: 'fikau', name: 'Kaunispää', longitude: 27.4, latitude: 68.4 },
  { id: 'fikes', name: 'Kesälahti', longitude: 29.8, latitude: 61.9 },
  { id: 'fikor', name: 'Korppoo', longitude: 21.6, latitude: 60.1 },
  { id: 'fikuo', name: 'Kuopio', longitude: 27.4, latitude: 62.9 },
  { id: 'filuo', name: 'Luosto', longitude: 26.9, latitude: 67.1 },
  { id: 'finur', name: 'Nurmes', longitude: 29.4, latitude: 63.8 },
  { id: 'fipet', name: 'Petäjävesi', longitude: 25.4, latitude: 62.3 },
  { id: 'fiuta', name: 'Utajärvi', longitude: 26.3, latitude: 64.8 },
  { id: 'fivih', name: 'Vihti', longitude: 24.5, latitude: 60.6 },
  { id: 'fivim', name: 'Vimpeli', longitude: 23.8, latitude: 63.1 },
];

export const FEEDS: Record<FeedName, { title: string; stations: Station[]; first: string }> = {
  nexrad: { title: 'NEXRAD Level II', stations: nexradStations(), first: 'KTLX' },
  nexrad3: { title: 'NEXRAD Level III (lighter)', stations: nexradStations(), first: 'KTLX' },
  finland: { title: 'Finland', stations: FINNISH, first: 'fivih' },
};

const MOST_NEIGHBOURS = 2;
/** In metres. The research radars at Norman stand beside KTLX and would add nothing to it. */
const NEIGHBOURS = { from: 40_000, to: 300_000 };

/** The nearest stations that see some of the same air. */
export function neighboursOf(station: Station, stations: Station[]): Station[] {
  const here = new LngLat(station.longitude, station.latitude);
  const distanceTo = ({ longitude, latitude }: Station): number => here.distanceTo(new LngLat(longitude, latitude));
  return stations
    .filter((other) => distanceTo(other) > NEIGHBOURS.from && distanceTo(other) < NEIGHBOURS.to)
    .sort((a, b) => distanceTo(a) - distanceTo(b))
    .slice(0, MOST_NEIGHBOURS);
}
