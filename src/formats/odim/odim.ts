// ODIM_H5 2.0 to 2.4, the format of EUMETNET's OPERA programme.
import { QvapError } from '../../radar/errors.js';
import type { Site } from '../../radar/volume.js';
import { isName } from '../bytes.js';
import { asText, type Tree, type TreeFormat, type TreeNode } from '../containers/tree.js';
import { MOMENTS, type MomentName, type Part, type ReadContext, type Scan } from '../format.js';
import { salvageScans, type ScanPlan } from '../salvage.js';
import { signedElevation } from '../volume/elevation.js';
import { Attributes } from './attributes.js';
import { readScan, type Quantity } from './scan.js';

/** In order of preference. Unfiltered quantities come last. */
const QUANTITIES: Record<MomentName, string[]> = {
  velocity: ['VRADH', 'VRAD', 'VRADV', 'VRADDH', 'VRADDV', 'UVRADH', 'UVRADV'],
  reflectivity: ['DBZH', 'DBZ', 'DBZV', 'TH', 'TV'],
  spectrumWidth: ['WRADH', 'WRAD', 'WRADV', 'UWRADH'],
  correlation: ['RHOHV', 'URHOHV'],
};

const OTHER_OBJECTS: Record<string, string> = {
  COMP: 'composite',
  IMAGE: 'Cartesian image',
  CVOL: 'Cartesian volume',
  VP: 'vertical profile',
  XSEC: 'cross section',
  ELEV: 'RHI scan',
  RAY: 'single ray',
  PIC: 'picture',
};

export const odim: TreeFormat = { recognises: isOdim, read: readOdim };

/** GAMIC's own format has an `object` too, but keeps its sweeps in `scan0` and so on. */
function isOdim(root: TreeNode): boolean {
  if (numbered(root, 'dataset').length > 0) return true;
  return root.child('what')?.attribute('object') !== undefined && numbered(root, 'scan').length === 0;
}

async function readOdim({ root, warnings }: Tree, context: ReadContext): Promise<Part> {
  const top = new Attributes(root);
  const object = top.text('object')?.toUpperCase() ?? '';
  if (Object.hasOwn(OTHER_OBJECTS, object)) {
    throw new QvapError('unsupported-format', `an ODIM ${OTHER_OBJECTS[object]}, not a polar volume or scan`);
  }
  const part: Part = { site: siteOf(top), scans: [], quantities: [], warnings, simulated: top.isTrue('simulated') };
  const rangeUnit = isBefore24(root, top) ? 1000 : 1;

  function plan(dataset: TreeNode | undefined): ScanPlan | undefined {
    if (!dataset) return undefined;
    const attributes = new Attributes(dataset, top);
    if (attributes.text('product') === 'RHI') return undefined;
    const quantities = quantitiesOf(dataset, attributes);
    part.quantities.push(...quantities.map((quantity) => quantity.name));
    const chosen = choose(quantities);
    const [main] = chosen.values();
    const heading = headingOf(main?.attributes ?? attributes);
    return {
      heading,
      moments: [...chosen.keys()],
      size: () => main.data.shape as [number, number],
      read: () => ({ ...heading, ...readScan(chosen, rangeUnit) }),
    };
  }

  const planners = numbered(root, 'dataset').map((name) => () => plan(root.child(name)));
  await salvageScans(part, planners, context);
  return part;
}

/** The children named `prefix` and a number, in the order of their numbers. */
function numbered(node: TreeNode, prefix: string): string[] {
  const numberOf = (name: string): number => (name.startsWith(prefix) ? parseInt(name.slice(prefix.length)) : NaN);
  return node
    .childNames()
    .filter((name) => numberOf(name) >= 0)
    .sort((a, b) => numberOf(a) - numberOf(b));
}

function isBefore24(root: TreeNode, top: Attributes): boolean {
  const version =
    /(\d)[._](\d+)/.exec(asText(root.attribute('Conventions')) ?? '') ?? /(\d)\.(\d+)/.exec(top.text('version') ?? '');
  return !version || Number(version[1]) * 100 + Number(version[2]) < 204;
}

function siteOf(top: Attributes): Partial<Site> {
  const source = top.text('source') ?? '';
  const names = ['PLC', 'NOD', 'RAD', 'WMO', 'WIGOS'].map((key) => new RegExp(`${key}:([^,;]+)`).exec(source)?.[1]);
  const name = names.find(isName) ?? (names.some(Boolean) || !isName(source) ? undefined : source);
  return { name, longitude: top.number('lon'), latitude: top.number('lat'), altitude: top.number('height') };
}

function headingOf(attributes: Attributes): Pick<Scan, 'time' | 'elevation'> {
  const elevation = attributes.number('elangle');
  const time = attributes.time('startdate', 'starttime') ?? attributes.time('date', 'time');
  if (elevation === undefined) throw new Error('no elevation');
  if (time === undefined) throw new Error('no time');
  return { time, elevation: signedElevation(elevation) };
}

function quantitiesOf(dataset: TreeNode, parent: Attributes): Quantity[] {
  return numbered(dataset, 'data').flatMap((key) => {
    const group = dataset.child(key);
    const data = group?.child('data');
    if (!group || data?.shape?.length !== 2 || data.shape.includes(0)) return [];
    const attributes = new Attributes(group, parent);
    return { name: attributes.text('quantity')?.toUpperCase() ?? 'unnamed', data, attributes };
  });
}

function choose(quantities: Quantity[]): Map<MomentName, Quantity> {
  const chosen = new Map<MomentName, Quantity>();
  for (const moment of MOMENTS) {
    const [best] = QUANTITIES[moment].flatMap((name) => quantities.filter((quantity) => quantity.name === name));
    if (best) chosen.set(moment, { ...best, rank: QUANTITIES[moment].indexOf(best.name) });
  }
  return chosen;
}
