import { createServer } from 'node:http';

/** The key under which the public bucket keeps a volume. */
export function volumeKey(station, time, ending = '_V06') {
  const [date, clock] = new Date(time).toISOString().slice(0, 19).split('T');
  const name = `${station}${date.replaceAll('-', '')}_${clock.replaceAll(':', '')}${ending}`;
  return `${date.replaceAll('-', '/')}/${station}/${name}`;
}

/**
 * A mock of an S3 bucket on loopback, which lists and serves `objects`. While `intercept` is set it sees each request
 * first, and takes it over by giving true.
 */
export async function mockBucket({ pageSize = 1000 } = {}) {
  const bucket = { objects: new Map(), requests: [], intercept: undefined };
  const server = createServer((request, response) => {
    const url = new URL(request.url, 'http://localhost');
    bucket.requests.push(url);
    response.setHeader('access-control-allow-origin', '*');
    if (bucket.intercept?.(url, response)) return;
    if (url.pathname === '/') return response.end(listing(bucket.objects, url.searchParams, pageSize));
    const body = bucket.objects.get(url.pathname.slice(1));
    response.writeHead(body ? 200 : 404).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return Object.assign(bucket, { url: `http://127.0.0.1:${server.address().port}`, close });
}

/** Tokens hold the characters that need escaping in a URL, as S3's do. */
function listing(objects, query, pageSize) {
  const token = query.get('continuation-token');
  const after = token ? atob(token.replace('1+/=', '')) : (query.get('start-after') ?? '');
  const prefix = query.get('prefix');
  const isByFolder = query.has('delimiter');
  const names = [...objects.keys()]
    .filter((key) => key.startsWith(prefix))
    .map((key) => (isByFolder ? key.slice(0, key.indexOf('/', prefix.length) + 1) || key : key));
  const matching = [...new Set(names)].filter((name) => name > after).sort();
  const entry = (name) =>
    objects.has(name)
      ? `<Contents><Key>${name}</Key><Size>${objects.get(name).length}</Size></Contents>`
      : `<CommonPrefixes><Prefix>${name}</Prefix></CommonPrefixes>`;
  const page = matching.slice(0, pageSize);
  const isTruncated = matching.length > page.length;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n<ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/">',
    `<Prefix>${prefix}</Prefix><KeyCount>${page.length}</KeyCount><IsTruncated>${isTruncated}</IsTruncated>`,
    isTruncated ? `<NextContinuationToken>1+/=${btoa(page.at(-1))}</NextContinuationToken>` : '',
    ...page.map(entry),
    '</ListBucketResult>',
  ].join('');
}
