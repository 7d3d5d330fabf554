import { byId, element } from './common/dom.js';
import './common/header.js';
import { PAGES } from './common/pages.js';

for (const { name, title, about } of PAGES) {
  const picture = element('img', { src: new URL(`./thumbnails/${name}.jpg`, import.meta.url).href, alt: '' });
  const text = [element('h2', {}, title), element('p', {}, about)];
  byId('cards').append(element('a', { className: 'card', href: `${name}.html` }, picture, ...text));
}

// Only the built site has it.
if (import.meta.env.PROD) {
  byId('standalone').hidden = false;
  byId('standalone').querySelector('a')?.setAttribute('href', 'standalone.html');
}
