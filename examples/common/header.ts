// Every page imports this for its header: the way to the other examples, and the theme's switch.
import { element } from './dom.js';
import { PAGES } from './pages.js';
import { toggleTheme } from './theme.js';

const here = location.pathname.split('/').pop()?.replace('.html', '') || 'index';
const link = (name: string, title: string): HTMLElement =>
  element('a', { href: `${name}.html`, ariaCurrent: name === here ? 'page' : null }, title);

document.body.prepend(
  element(
    'header',
    {},
    element('a', { className: 'brand', href: 'gallery.html' }, 'maplibre-qvap'),
    element(
      'nav',
      { ariaLabel: 'Examples' },
      link('gallery', 'Gallery'),
      ...PAGES.map(({ name, title }) => link(name, title)),
      // Only the built site has it.
      import.meta.env.PROD && link('../index', 'Manual'),
    ),
    element('button', { className: 'theme', title: 'Switch between light and dark', onclick: toggleTheme }),
  ),
);
document.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' });
