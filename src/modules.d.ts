declare module '*.glsl' {
  const source: string;
  export default source;
}

declare module 'proj4/lib/projections/aeqd.js' {
  interface Parameters {
    projName: string;
    long0: number;
    lat0: number;
    x0: number;
    y0: number;
    a: number;
    es: number;
  }
  export function init(this: Parameters): void;
  export function inverse(this: Parameters, point: { x: number; y: number }): { x: number; y: number };
}

/** The built worker. */
declare module 'inline:worker' {
  const script: string;
  export default script;
}

/** The worker's on-demand parts by name. Each gives its script, gzipped and in base64. */
declare module 'inline:decoders' {
  const parts: Record<string, () => Promise<{ default: string }>>;
  export default parts;
}

declare module 'proj4/lib/projections/tmerc_approx.js' {
  type Parameters = Record<'long0' | 'lat0' | 'x0' | 'y0' | 'k0' | 'a' | 'es' | 'ep2', number>;
  export function init(this: Parameters): void;
  export function forward(this: Parameters, point: { x: number; y: number }): { x: number; y: number };
}
