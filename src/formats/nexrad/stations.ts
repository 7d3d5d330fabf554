import type { Site } from '../../radar/volume.js';

/** A WSR-88D radar. `id` is its four letters, such as KTLX, and `name` the place that it serves. */
export interface NexradStation extends Site {
  id: string;
}

/**
 * The WSR-88D radars, by `id`. Positions are good to about 60 m.
 *
 * @example
 * for (const { id, name } of nexradStations()) select.add(new Option(`${id} ${name}`, id));
 */
export function nexradStations(): NexradStation[] {
  return STATIONS.split('\n').map((line) => {
    const [id, longitude, latitude, altitude, ...name] = line.split(' ');
    return { id, name: name.join(' '), longitude: +longitude, latitude: +latitude, altitude: +altitude };
  });
}

// From the list of NOAA's National Centers for Environmental Information (nexrad-stations.txt, public domain).
// Longitude, latitude, and the antenna's altitude in metres.
const STATIONS = `KABR -98.413 45.456 422 Aberdeen, SD
KABX -106.824 35.150 1814 Albuquerque, NM
KAKQ -77.007 36.984 78 Norfolk, VA
KAMA -101.709 35.233 1129 Amarillo, TX
KAMX -80.413 25.611 34 Miami, FL
KAPX -84.719 44.906 476 Gaylord, MI
KARX -91.191 43.823 414 La Crosse, WI
KATX -122.496 48.195 196 Seattle, WA
KBBX -121.632 39.496 67 Beale AFB, CA
KBGM -75.985 42.200 519 Binghamton, NY
KBHX -124.292 40.499 767 Eureka, CA
KBIS -100.761 46.771 535 Bismarck, ND
KBLX -108.607 45.854 1129 Billings, MT
KBMX -86.770 33.172 231 Birmingham, AL
KBOX -71.137 41.956 71 Boston, MA
KBRO -97.419 25.916 27 Brownsville, TX
KBUF -78.737 42.949 241 Buffalo, NY
KBYX -81.703 24.598 27 Key West, FL
KCAE -81.118 33.949 105 Columbia, SC
KCBW -67.806 46.039 262 Houlton, ME
KCBX -116.236 43.490 967 Boise, ID
KCCX -78.004 40.923 758 State College, PA
KCLE -81.860 41.413 262 Cleveland, OH
KCLX -81.042 32.656 70 Charleston, SC
KCRI -97.460 35.238 401 Norman test bed, OK
KCRP -97.511 27.784 43 Corpus Christi, TX
KCXX -73.166 44.511 131 Burlington, VT
KCYS -104.806 41.152 1888 Cheyenne, WY
KDAX -121.678 38.501 44 Sacramento, CA
KDDC -99.969 37.761 814 Dodge City, KS
KDFX -100.280 29.273 365 Laughlin AFB, TX
KDGX -89.984 32.280 186 Jackson, MS
KDIX -74.411 39.947 70 Philadelphia, NJ
KDLH -92.210 46.837 470 Duluth, MN
KDMX -93.723 41.731 334 Des Moines, IA
KDOX -75.440 38.826 50 Dover AFB, DE
KDTX -83.472 42.700 371 Detroit, MI
KDVN -90.581 41.612 259 Davenport, IA
KDYX -99.254 32.538 482 Dyess AFB, TX
KEAX -94.264 38.810 333 Kansas City, MO
KEMX -110.630 31.894 1621 Tucson, AZ
KENX -74.064 42.587 590 Albany, NY
KEOX -85.459 31.461 164 Fort Rucker, AL
KEPZ -106.698 31.873 1286 El Paso, NM
KESX -114.892 35.701 1508 Las Vegas, NV
KEVX -85.922 30.565 67 Eglin AFB, FL
KEWX -98.029 29.704 234 Austin/San Antonio, TX
KEYX -117.561 35.098 876 Edwards, CA
KFCX -80.274 37.024 904 Roanoke, VA
KFDR -98.977 34.362 401 Altus AFB, OK
KFDX -103.619 34.634 1432 Cannon AFB, NM
KFFC -84.566 33.364 296 Atlanta, GA
KFSD -96.729 43.588 456 Sioux Falls, SD
KFSX -111.198 34.574 2290 Flagstaff, AZ
KFTG -104.546 39.787 1710 Denver, CO
KFWS -97.303 32.573 237 Dallas, TX
KGGW -106.625 48.206 727 Glasgow, MT
KGJX -108.214 39.062 3079 Grand Junction, CO
KGLD -101.700 39.367 1133 Goodland, KS
KGRB -88.111 44.499 251 Green Bay, WI
KGRK -97.383 30.722 184 Fort Hood, TX
KGRR -85.545 42.894 267 Grand Rapids, MI
KGSP -82.220 34.883 326 Greer, SC
KGWX -88.329 33.897 180 Columbus AFB, MS
KGYX -70.256 43.891 144 Portland, ME
KHDC -90.407 30.519 13 Hammond, LA
KHDX -106.120 33.077 1301 Holloman AFB, NM
KHGX -95.079 29.472 35 Houston, TX
KHNX -119.632 36.314 104 San Joaquin Valley, CA
KHPX -87.286 36.737 187 Fort Campbell, KY
KHTX -86.084 34.931 567 Huntsville, AL
KICT -97.443 37.654 427 Wichita, KS
KICX -112.862 37.591 3279 Cedar City, UT
KILN -83.822 39.420 357 Cincinnati, OH
KILX -89.337 40.151 223 Lincoln, IL
KIND -86.280 39.708 270 Indianapolis, IN
KINX -95.564 36.175 228 Tulsa, OK
KIWA -111.670 33.289 435 Phoenix, AZ
KIWX -85.700 41.359 322 Fort Wayne, IN
KJAX -81.702 30.485 49 Jacksonville, FL
KJGX -83.351 32.676 188 Robins AFB, GA
KJKL -83.313 37.591 445 Jackson, KY
KLBB -101.814 33.654 1030 Lubbock, TX
KLCH -93.216 30.125 42 Lake Charles, LA
KLGX -124.107 47.117 112 Langley Hill, WA
KLIX -89.825 30.337 55 New Orleans, LA
KLNX -100.576 41.958 949 North Platte, NE
KLOT -88.084 41.604 232 Chicago, IL
KLRX -116.803 40.740 2102 Elko, NV
KLSX -90.683 38.699 220 St Louis, MO
KLTX -78.429 33.989 44 Wilmington, NC
KLVX -85.944 37.975 254 Louisville, KY
KLWX -77.487 38.976 123 Sterling, VA
KLZK -92.262 34.837 198 Little Rock, AR
KMAF -102.189 31.944 903 Midland, TX
KMAX -122.717 42.081 2305 Medford, OR
KMBX -100.864 48.393 485 Minot AFB, ND
KMHX -76.876 34.776 44 Morehead City, NC
KMKX -88.551 42.968 312 Milwaukee, WI
KMLB -80.654 28.113 45 Melbourne, FL
KMOB -88.240 30.679 88 Mobile, AL
KMPX -93.566 44.849 336 Minneapolis, MN
KMQT -87.548 46.531 465 Marquette, MI
KMRX -83.402 36.169 437 Knoxville, TN
KMSX -113.986 47.041 2432 Missoula, MT
KMTX -112.448 41.263 2010 Salt Lake City, UT
KMUX -121.898 37.155 1082 San Francisco, CA
KMVX -97.326 47.528 330 Grand Forks, ND
KMXX -85.790 32.537 171 Maxwell AFB, AL
KNKX -117.042 32.919 321 San Diego, CA
KNQA -89.873 35.345 133 Memphis, TN
KOAX -96.367 41.320 385 Omaha, NE
KOHX -86.562 36.247 206 Nashville, TN
KOKX -72.864 40.865 61 New York City, NY
KOTX -117.627 47.680 746 Spokane, WA
KOUN -97.462 35.236 391 Norman NSSL, OK
KPAH -88.772 37.068 154 Paducah, KY
KPBZ -80.218 40.532 386 Pittsburgh, PA
KPDT -118.853 45.691 482 Pendleton, OR
KPOE -92.976 31.155 144 Fort Polk, LA
KPUX -104.181 38.460 1635 Pueblo, CO
KRAX -78.490 35.666 141 Raleigh, NC
KRGX -119.462 39.754 2559 Reno, NV
KRIW -108.477 43.066 1717 Riverton, WY
KRLX -81.723 38.311 370 Charleston, WV
KRTX -122.965 45.715 527 Portland, OR
KSFX -112.686 43.106 1383 Pocatello, ID
KSGF -93.400 37.235 419 Springfield, MO
KSHV -93.841 32.451 118 Shreveport, LA
KSJT -100.493 31.371 611 San Angelo, TX
KSOX -117.636 33.818 947 Santa Ana Mountains, CA
KSRX -94.362 35.290 225 Fort Smith, AR
KTBW -82.402 27.706 37 Tampa, FL
KTFX -111.385 47.460 1160 Great Falls, MT
KTLH -84.329 30.398 54 Tallahassee, FL
KTLX -97.278 35.333 390 Oklahoma City, OK
KTWX -96.233 38.997 431 Topeka, KS
KTYX -75.680 43.756 597 Fort Drum, NY
KUDX -102.830 44.125 974 Rapid City, SD
KUEX -98.442 40.321 627 Hastings, NE
KVAX -83.002 30.890 101 Moody AFB, GA
KVBX -120.398 34.839 413 Vandenberg AFB, CA
KVNX -98.128 36.741 383 Vance AFB, OK
KVTX -119.179 34.412 856 Los Angeles, CA
KVWX -87.725 38.260 190 Evansville, IN
KYUX -114.657 32.495 73 Yuma, AZ
LPLA -27.322 38.730 1016 Lajes, Azores
PABC -161.876 60.792 59 Bethel, AK
PACG -135.529 56.853 83 Sitka, AK
PAEC -165.295 64.511 27 Nome, AK
PAHG -151.351 60.726 109 Anchorage, AK
PAIH -146.303 59.461 40 Middleton Island, AK
PAKC -156.629 58.679 44 King Salmon, AK
PAPD -147.501 65.035 825 Fairbanks, AK
PGUA 144.811 13.456 118 Andersen AFB, Guam
PHKI -159.553 21.894 104 South Kauai, HI
PHKM -155.778 20.125 1209 Kamuela, HI
PHMO -157.180 21.133 440 Molokai, HI
PHWA -155.569 19.095 445 South Shore, HI
RKJK 126.622 35.924 59 Kunsan, South Korea
RKSG 127.286 37.208 464 Camp Humphreys, South Korea
RODN 127.903 26.308 126 Kadena, Japan
TJUA -66.078 18.116 902 San Juan, PR`;
