// Where a GeoTIFF's pixels lie, and what its values mean.
import type { GeoTIFFImage } from 'geotiff';
import { QvapError } from '../../radar/errors.js';
import { EQUATOR, utm, webMercator, type Projection } from './projections.js';
import { heightOrNaN } from './terrain.js';

const USER_DEFINED = 32_767;
const PROJECTED_MODEL = 1;
const GEOGRAPHIC_MODEL = 2;
const PIXEL_IS_POINT = 2;
const METRE = 9001;
const FEET = [9002, 9003];
const METRES_PER_FOOT = 0.3048;
const WEB_MERCATOR = [3857, 3785];

export interface Georeference {
  /** Gives `[column, row]` in the full image, from 0 at its corner. */
  toImage: Projection;
  /** The height of a pixel in metres, or more. */
  pixelSize: number;
}

export function georeference(image: GeoTIFFImage, name: string): Georeference {
  const [a, b, c, d, e, f] = affineOf(image, name);
  const { project, period } = systemOf(image, name);
  const determinant = a * e - b * d;
  const corner = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  const middle = c + (a * image.getWidth() + b * image.getHeight()) / 2;
  return {
    pixelSize: Math.hypot(b, e) * (period ? EQUATOR / period : 1),
    toImage(longitude, latitude) {
      const [anyX, y] = project(longitude, latitude);
      // Files may run from 0 to 360°, or on past 180°.
      const x = period ? anyX - period * Math.round((anyX - middle) / period) : anyX;
      return [(e * (x - c) - b * (y - f)) / determinant + corner, (a * (y - f) - d * (x - c)) / determinant + corner];
    },
  };
}

/** x = a·column + b·row + c, and y = d·column + e·row + f. */
function affineOf({ fileDirectory }: GeoTIFFImage, name: string): number[] {
  const matrix = fileDirectory.getValue('ModelTransformation');
  const scale = fileDirectory.getValue('ModelPixelScale');
  const tie = fileDirectory.getValue('ModelTiepoint');
  if (scale?.[0] && scale[1] && tie) {
    return [scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]];
  }
  if (matrix) return [0, 1, 3, 4, 5, 7].map((index) => matrix[index]);
  throw new QvapError('unsupported-format', 'is a plain TIFF, which does not say where on Earth it lies', name);
}

/** `period` is the width of the world in x, where x goes round it. */
function systemOf(image: GeoTIFFImage, name: string): { project: Projection; period?: number } {
  const keys = image.getGeoKeys() ?? {};
  const code: number = keys.ProjectedCSTypeGeoKey ?? USER_DEFINED;
  const model = keys.GTModelTypeGeoKey ?? (code === USER_DEFINED && keys.GeographicTypeGeoKey && GEOGRAPHIC_MODEL);
  if (model === GEOGRAPHIC_MODEL) return { project: (longitude, latitude) => [longitude, latitude], period: 360 };
  const citation = `${keys.GTCitationGeoKey} ${keys.PCSCitationGeoKey}`;
  if (WEB_MERCATOR.includes(code) || /pseudo.mercator|web.mercator/i.test(citation)) {
    return { project: webMercator, period: EQUATOR };
  }
  const project = utm(code === USER_DEFINED ? keys.ProjectionGeoKey : code);
  if (project && (keys.ProjLinearUnitsGeoKey ?? METRE) === METRE) return { project };
  const unnamed = model === PROJECTED_MODEL ? 'a projection of its own' : 'no known coordinate system';
  const reason = `is in ${code === USER_DEFINED ? unnamed : `EPSG:${code}`}; terrain must be in longitude and latitude, Web Mercator or UTM (gdalwarp -t_srs EPSG:4326 converts it)`;
  throw new QvapError('unsupported-format', reason, name);
}

/** Gives metres from a stored value, or `NaN`. */
export async function heightDecoder(image: GeoTIFFImage): Promise<(value: number) => number> {
  const noData = Math.fround(image.getGDALNoData() ?? NaN);
  const { SCALE = 1, OFFSET = 0, UNITTYPE = '' } = (await image.getGDALMetadata(0)) ?? {};
  const isFeet = FEET.includes(image.getGeoKeys()?.VerticalUnitsGeoKey) || /ft|foot|feet/i.test(String(UNITTYPE));
  const unit = isFeet ? METRES_PER_FOOT : 1;
  const [scale, offset] = [unit * Number(SCALE), unit * Number(OFFSET)];
  return (value) => (Math.fround(value) === noData ? NaN : heightOrNaN(value * scale + offset));
}
