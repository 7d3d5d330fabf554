// Every feed that the command knows, with the way to find its radars. Pages import only the services that they can reach.
import { nexradStations } from '../formats/nexrad/stations.js';
import type { Site } from '../radar/volume.js';
import { dayFolder, type Feed, type Stamp } from './feed.js';
import { europe } from './services/europe.js';
import { finland } from './services/finland.js';
import { nexrad } from './services/nexrad.js';
import { nexrad3 } from './services/nexrad3.js';

export interface FeedRadar {
  name: string;
  /** Two capital letters, as in ISO 3166. */
  country?: string;
  /** Absent where only the radar's files tell. */
  position?: Pick<Site, 'longitude' | 'latitude'>;
}

export interface CataloguedFeed extends Feed {
  /** The radars that sent data on a day. `foldersIn` gives the names of the bucket's folders within a prefix. */
  radars(day: Stamp, foldersIn: (prefix: string) => Promise<string[]>): Promise<FeedRadar[]>;
  /** True where the format leaves no doubt about the velocity's sign, which then needs no second volume to check. */
  hasKnownSign?: boolean;
}

/** The NEXRAD stations abroad, by the first letters of their names. */
const ABROAD: Record<string, string> = { LP: 'PT', RK: 'KR', RO: 'JP' };

async function usStations(): Promise<FeedRadar[]> {
  return nexradStations().map((site) => ({
    name: site.id,
    country: ABROAD[site.id.slice(0, 2)] ?? 'US',
    position: site,
  }));
}

export const FEEDS: Record<string, CataloguedFeed> = {
  nexrad: { ...nexrad, radars: usStations, hasKnownSign: true },
  nexrad3: { ...nexrad3, radars: usStations, hasKnownSign: true },
  finland: {
    ...finland,
    radars: async (day, foldersIn) => (await foldersIn(dayFolder(day))).map((name) => ({ name, country: 'FI' })),
  },
  europe: {
    ...europe,
    async radars(day, foldersIn) {
      const radars: FeedRadar[] = [];
      for (const country of await foldersIn(dayFolder(day))) {
        radars.push(...(await foldersIn(`${dayFolder(day)}${country}/`)).map((name) => ({ name, country })));
      }
      return radars;
    },
  },
};
