// Invented mountains, roughly where the real ranges stand, inside the real coastline.
import type { Position } from 'geojson';
import { writeArrayBuffer } from 'geotiff';

const [WIDTH, HEIGHT] = [720, 600];
/** Longitude, latitude, their half-widths in degrees, and the height in metres. */
const RANGES = [
  [-122.9, 49.95, 1.9, 0.5, 2300],
  [-121.2, 48.7, 0.75, 1.3, 2400],
  [-123.65, 47.8, 0.6, 0.26, 2100],
  [-125.1, 49.3, 0.9, 0.4, 1500],
  [-124.2, 48.75, 0.55, 0.25, 900],
];

function hash(x: number, y: number): number {
  const value = Math.sin(x * 127.1 + y * 311.7) * 43758.5453;
  return value - Math.floor(value);
}

/** Smooth, from 0 to 1, with features one unit across. */
function noise(x: number, y: number): number {
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const [across, down] = [x - column, y - row].map((share) => share * share * (3 - 2 * share));
  const along = (line: number): number => hash(column, line) * (1 - across) + hash(column + 1, line) * across;
  return along(row) * (1 - down) + along(row + 1) * down;
}

function ridges(east: number, north: number): number {
  let [x, y, sum] = [east, north, 0];
  for (let octave = 0; octave < 5; octave++) {
    [x, y] = [1.6 * x + 1.2 * y, 1.6 * y - 1.2 * x];
    sum += (1 - Math.abs(2 * noise(x, y) - 1)) ** 1.5 * 0.44 * 0.6 ** octave;
  }
  return sum;
}

/** 0 at sea, and rising to 1 inland. */
function inland(shores: Position[][], [west, south, east, north]: number[]): (pixel: number) => number {
  const context = new OffscreenCanvas(WIDTH, HEIGHT).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const land = new Path2D();
  for (const ring of shores) {
    ring.forEach(([x, y], index) =>
      land[index ? 'lineTo' : 'moveTo']((WIDTH * (x - west)) / (east - west), (HEIGHT * (north - y)) / (north - south)),
    );
  }
  context.filter = 'blur(7px)';
  context.fill(land);
  context.filter = 'none';
  context.globalCompositeOperation = 'destination-in';
  context.fill(land);
  const { data } = context.getImageData(0, 0, WIDTH, HEIGHT);
  return (pixel) => (data[4 * pixel + 3] / 255) ** 4;
}

/** As a GeoTIFF, which then takes the same way as a user's own. */
export function simulatedGround(shores: Position[][], bounds: number[]): File {
  const [west, south, east, north] = bounds;
  const [across, down] = [(east - west) / WIDTH, (north - south) / HEIGHT];
  const landShare = inland(shores, bounds);
  const heights = new Float32Array(WIDTH * HEIGHT).map((_, pixel) => {
    const land = landShare(pixel);
    if (land === 0) return 0;
    const [x, y] = [west + across * ((pixel % WIDTH) + 0.5), north - down * (Math.floor(pixel / WIDTH) + 0.5)];
    const peaks = RANGES.map(([x0, y0, dx, dy, top]) => top * Math.exp(-(((x - x0) / dx) ** 4) - ((y - y0) / dy) ** 4));
    const rim = Math.min(1, x - west, east - x, 2 * (y - south), 2 * (north - y));
    return land * rim * (20 + Math.max(60, ...peaks) * (0.1 + 1.25 * ridges(1.9 * x, 2.9 * y) ** 2));
  });
  const bytes = writeArrayBuffer(heights, {
    width: WIDTH,
    height: HEIGHT,
    ModelPixelScale: [across, down, 0],
    ModelTiepoint: [0, 0, 0, west, north, 0],
    GTModelTypeGeoKey: 2,
    GeographicTypeGeoKey: 4326,
  });
  return new File([bytes], 'Simulated terrain');
}
