/** Whether a URL is for a handler from `addProtocol`, by MapLibre's rule. */
export function hasCustomProtocol(url: string): boolean {
  return /^(?!(https?|file):)[\w+.-]+:\/\//i.test(url);
}

/** Without the query, which may hold a key. */
export function nameOf(url: string): string {
  if (url.startsWith('data:')) return 'data URL';
  const last = url.split(/[?#]/)[0].split('/').findLast(Boolean) ?? url;
  return last.replace(/^.*:.*@/, ''); // A host may come with a password.
}
