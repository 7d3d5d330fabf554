export const PAGES = [
  { name: 'index', title: 'Winds', about: 'Drop radar files and see their winds, coloured by quality.' },
  { name: 'embed', title: 'Embed', about: 'The least code that puts winds on a map.' },
];
