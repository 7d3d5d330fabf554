import type { Site } from '../../radar/volume.js';
import { stationPosition } from './positions.js';

/** A WSR-88D radar. `id` is its four letters, such as KTLX, and `name` the place that it serves. */
export interface NexradStation extends Site {
  /** The station's four letters. */
  id: string;
}

/**
 * The WSR-88D radars in service, by `id`. Old files of one that has closed, such as KLIX, are still read.
 *
 * @example
 * for (const { id, name } of nexradStations()) select.add(new Option(`${id} ${name}`, id));
 */
export function nexradStations(): NexradStation[] {
  return NAMES.split('\n').flatMap((line) => {
    const id = line.slice(0, 4);
    const position = stationPosition(id);
    return position ? [{ id, name: line.slice(5), ...position }] : [];
  });
}

// Apart from the positions, so that the worker does not carry them.
const NAMES = `KABR Aberdeen, SD
KABX Albuquerque, NM
KAKQ Norfolk, VA
KAMA Amarillo, TX
KAMX Miami, FL
KAPX Gaylord, MI
KARX La Crosse, WI
KATX Seattle, WA
KBBX Beale AFB, CA
KBGM Binghamton, NY
KBHX Eureka, CA
KBIS Bismarck, ND
KBLX Billings, MT
KBMX Birmingham, AL
KBOX Boston, MA
KBRO Brownsville, TX
KBUF Buffalo, NY
KBYX Key West, FL
KCAE Columbia, SC
KCBW Houlton, ME
KCBX Boise, ID
KCCX State College, PA
KCLE Cleveland, OH
KCLX Charleston, SC
KCRI Norman test bed, OK
KCRP Corpus Christi, TX
KCXX Burlington, VT
KCYS Cheyenne, WY
KDAX Sacramento, CA
KDDC Dodge City, KS
KDFX Laughlin AFB, TX
KDGX Jackson, MS
KDIX Philadelphia, NJ
KDLH Duluth, MN
KDMX Des Moines, IA
KDOX Dover AFB, DE
KDTX Detroit, MI
KDVN Davenport, IA
KDYX Dyess AFB, TX
KEAX Kansas City, MO
KEMX Tucson, AZ
KENX Albany, NY
KEOX Fort Rucker, AL
KEPZ El Paso, NM
KESX Las Vegas, NV
KEVX Eglin AFB, FL
KEWX Austin/San Antonio, TX
KEYX Edwards, CA
KFCX Roanoke, VA
KFDR Altus AFB, OK
KFDX Cannon AFB, NM
KFFC Atlanta, GA
KFSD Sioux Falls, SD
KFSX Flagstaff, AZ
KFTG Denver, CO
KFWS Dallas, TX
KGGW Glasgow, MT
KGJX Grand Junction, CO
KGLD Goodland, KS
KGRB Green Bay, WI
KGRK Fort Hood, TX
KGRR Grand Rapids, MI
KGSP Greer, SC
KGWX Columbus AFB, MS
KGYX Portland, ME
KHDC Hammond, LA
KHDX Holloman AFB, NM
KHGX Houston, TX
KHNX San Joaquin Valley, CA
KHPX Fort Campbell, KY
KHTX Huntsville, AL
KICT Wichita, KS
KICX Cedar City, UT
KILN Cincinnati, OH
KILX Lincoln, IL
KIND Indianapolis, IN
KINX Tulsa, OK
KIWA Phoenix, AZ
KIWX Fort Wayne, IN
KJAX Jacksonville, FL
KJGX Robins AFB, GA
KJKL Jackson, KY
KLBB Lubbock, TX
KLCH Lake Charles, LA
KLGX Langley Hill, WA
KLNX North Platte, NE
KLOT Chicago, IL
KLRX Elko, NV
KLSX St Louis, MO
KLTX Wilmington, NC
KLVX Louisville, KY
KLWX Sterling, VA
KLZK Little Rock, AR
KMAF Midland, TX
KMAX Medford, OR
KMBX Minot AFB, ND
KMHX Morehead City, NC
KMKX Milwaukee, WI
KMLB Melbourne, FL
KMOB Mobile, AL
KMPX Minneapolis, MN
KMQT Marquette, MI
KMRX Knoxville, TN
KMSX Missoula, MT
KMTX Salt Lake City, UT
KMUX San Francisco, CA
KMVX Grand Forks, ND
KMXX Maxwell AFB, AL
KNKX San Diego, CA
KNQA Memphis, TN
KOAX Omaha, NE
KOHX Nashville, TN
KOKX New York City, NY
KOTX Spokane, WA
KOUN Norman NSSL, OK
KPAH Paducah, KY
KPBZ Pittsburgh, PA
KPDT Pendleton, OR
KPOE Fort Polk, LA
KPUX Pueblo, CO
KRAX Raleigh, NC
KRGX Reno, NV
KRIW Riverton, WY
KRLX Charleston, WV
KRTX Portland, OR
KSFX Pocatello, ID
KSGF Springfield, MO
KSHV Shreveport, LA
KSJT San Angelo, TX
KSOX Santa Ana Mountains, CA
KSRX Fort Smith, AR
KTBW Tampa, FL
KTFX Great Falls, MT
KTLH Tallahassee, FL
KTLX Oklahoma City, OK
KTWX Topeka, KS
KTYX Fort Drum, NY
KUDX Rapid City, SD
KUEX Hastings, NE
KVAX Moody AFB, GA
KVBX Vandenberg AFB, CA
KVNX Vance AFB, OK
KVTX Los Angeles, CA
KVWX Evansville, IN
KYUX Yuma, AZ
LPLA Lajes, Azores
PABC Bethel, AK
PACG Sitka, AK
PAEC Nome, AK
PAHG Anchorage, AK
PAIH Middleton Island, AK
PAKC King Salmon, AK
PAPD Fairbanks, AK
PGUA Andersen AFB, Guam
PHKI South Kauai, HI
PHKM Kamuela, HI
PHMO Molokai, HI
PHWA South Shore, HI
RKJK Kunsan, South Korea
RKSG Camp Humphreys, South Korea
RODN Kadena, Japan
TJUA San Juan, PR`;
