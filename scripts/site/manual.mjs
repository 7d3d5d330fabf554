// The README, the manual and the API reference, as one set of pages with one search.
import { readdirSync, readFileSync } from 'node:fs';
import { Application, Converter, JSX } from 'typedoc';

const ENTRIES = { index: 'maplibre-qvap', core: 'maplibre-qvap/core' };

/** In the order of the README's last link to each, which is that of its table of contents. */
function manualPages() {
  const readme = readFileSync('README.md', 'utf8');
  const pages = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
  return pages.sort((one, other) => readme.lastIndexOf(one) - readme.lastIndexOf(other));
}

export async function buildManual(folder) {
  const typedoc = await Application.bootstrap({
    entryPoints: Object.keys(ENTRIES).map((name) => `src/${name}.ts`),
    projectDocuments: [...manualPages(), 'CHANGELOG*.md'],
    tsconfig: 'tsconfig.json',
    readme: 'README.md',
    name: 'maplibre-qvap',
    sortEntryPoints: false,
    skipErrorChecking: true,
    excludeInternal: true,
    excludeProtected: true,
    excludeExternals: true,
    disableSources: true,
    hideGenerator: true,
    headings: { readme: false, document: false },
    highlightLanguages: 'css csv html ini js json nginx python sh ts tsx yaml'.split(' '),
    favicon: 'examples/common/icon.svg',
    customCss: 'scripts/site/manual.css',
    logLevel: 'Warn',
  });
  typedoc.converter.on(Converter.EVENT_CREATE_DOCUMENT, (_, page) => {
    const markdown = page.content.map(({ text }) => text).join('');
    page.name = /^# (.*)/.exec(markdown)?.[1].replaceAll('`', '') ?? page.name;
  });
  // TypeDoc's own links in the header cannot be relative.
  typedoc.renderer.hooks.on('sidebar.begin', (context) =>
    JSX.createElement(
      'a',
      { class: 'examples', href: context.relativeURL('examples/gallery.html') },
      'Open the examples',
    ),
  );
  const project = await typedoc.convert();
  if (!project) throw new Error('TypeDoc could not read the source.');
  for (const entry of project.children) entry.name = ENTRIES[entry.name];
  await typedoc.generateDocs(project, folder);
  if (typedoc.logger.hasErrors()) throw new Error('TypeDoc could not write the manual.');
}
