export const PAGES = [
  { name: 'index', title: 'Winds', about: 'Drop radar files, see their winds and quality, and download them.' },
  { name: 'network', title: 'Network', about: 'Twelve radars at once, from files that qvap publish wrote.' },
  { name: 'compare', title: 'Compare', about: "Judge one radar's winds by a second radar, or by an aircraft." },
  { name: 'terrain', title: 'Terrain', about: 'Sweeps as cones over mountains, beam blockage, and the globe.' },
  { name: 'loop', title: 'Time loop', about: 'Play a series of scans, with the rain under the winds.' },
  { name: 'live', title: 'Live', about: 'Follow NEXRAD or Finnish radars as their volumes arrive.' },
  { name: 'paper', title: 'The paper', about: "Replay QVAP's simulations with other noise and windows." },
  { name: 'embed', title: 'Embed', about: 'Winds on a map of your own, in three lines.' },
];
