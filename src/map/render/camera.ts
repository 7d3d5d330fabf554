import type { CustomRenderMethodInput, Map as MapLibreMap } from 'maplibre-gl';
import { radians } from '../../radar/angles.js';
import { GLOBE_RADIUS, mercatorX, mercatorY, writeSpherePoint } from './mercator.js';
import type { Uniforms } from './uniforms.js';

type Matrix = ArrayLike<number>;
export type Clip = [x: number, y: number, z: number, w: number];

/**
 * One frame's projection, the same on MapLibre 5 and 6: a blend of the flat map and the globe. MapLibre's shader
 * prelude is not used, as its 32-bit world coordinates miss by pixels at high zoom. Here the 64-bit matrices are moved
 * to an anchor near the view, and vertices are offsets from it.
 */
export class Camera {
  /** In CSS pixels. */
  readonly width: number;
  readonly height: number;
  readonly center: [x: number, y: number];
  readonly zoom: number;
  /** 0 on the flat map, 1 on the globe. */
  readonly globeness: number;
  readonly hasWorldCopies: boolean;
  private readonly pixelRatio: number;
  private readonly flatMatrix: Matrix;
  private readonly globeMatrix: Matrix;
  /** Mercator units in a metre of height. MapLibre takes it at the centre of the map. */
  private readonly flatMetre: number;
  private readonly anchored = new Map<string, Uniforms>();

  constructor(
    map: MapLibreMap,
    private readonly input: CustomRenderMethodInput,
  ) {
    const { lng, lat } = map.getCenter();
    const canvas = map.getCanvas();
    const { fallbackMatrix, projectionTransition } = input.defaultProjectionData;
    // The style's size, as reading the layout's would force a reflow.
    this.width = parseFloat(canvas.style.width);
    this.height = parseFloat(canvas.style.height);
    this.pixelRatio = canvas.width / this.width;
    this.center = [mercatorX(lng), mercatorY(lat)];
    this.zoom = map.getZoom();
    // MapLibre 5 tells custom layers 1 all through the change from globe to flat; its projection knows better.
    const projection = map.style.projection as { transitionState?: number } | undefined;
    this.globeness = projectionTransition === 1 ? (projection?.transitionState ?? 1) : projectionTransition;
    this.hasWorldCopies = this.globeness === 0 && map.getRenderWorldCopies();
    this.flatMatrix = fallbackMatrix;
    this.globeMatrix = input.modelViewProjectionMatrix;
    this.flatMetre = 1 / (2 * Math.PI * GLOBE_RADIUS * Math.cos(radians(lat)));
  }

  /** Mercator coordinates and metres to clip space, as `project.glsl` does it. */
  project(x: number, y: number, height: number): Clip {
    const flat = transform(this.flatMatrix, x, y, height * this.flatMetre);
    if (this.globeness === 0) return flat;
    const point = [0, 0, 0];
    writeSpherePoint(x, y, point, 0);
    const radius = 1 + height / GLOBE_RADIUS;
    const globe = transform(this.globeMatrix, point[0] * radius, point[1] * radius, point[2] * radius);
    return flat.map((value, axis) => value + (globe[axis] - value) * this.globeness) as Clip;
  }

  /** What `project.glsl` needs for vertices that are offsets from `anchor`. */
  uniforms([x, y]: [number, number], exaggeration: number): Uniforms {
    const key = `${x} ${y} ${exaggeration}`;
    const uniforms = this.anchored.get(key) ?? this.uniformsAt(x, y, exaggeration);
    this.anchored.set(key, uniforms);
    return uniforms;
  }

  private uniformsAt(x: number, y: number, exaggeration: number): Uniforms {
    const { nearZ, farZ, fov, defaultProjectionData } = this.input;
    const onSphere = [0, 0, 0];
    writeSpherePoint(x, y, onSphere, 0);
    return {
      u_flat: moved(this.flatMatrix, [x, y, 0]),
      u_globe: moved(this.globeMatrix, onSphere),
      u_anchor: onSphere,
      u_globeness: this.globeness,
      u_horizon: [...defaultProjectionData.clippingPlane],
      u_metre: [exaggeration * this.flatMetre, exaggeration / GLOBE_RADIUS],
      u_viewport: [this.width, this.height, this.pixelRatio],
      u_lens: [this.height / 2 / Math.tan(fov / 2), (2 * nearZ * farZ) / (farZ - nearZ)],
    };
  }
}

function transform(matrix: Matrix, x: number, y: number, z: number): Clip {
  return [
    matrix[0] * x + matrix[4] * y + matrix[8] * z + matrix[12],
    matrix[1] * x + matrix[5] * y + matrix[9] * z + matrix[13],
    matrix[2] * x + matrix[6] * y + matrix[10] * z + matrix[14],
    matrix[3] * x + matrix[7] * y + matrix[11] * z + matrix[15],
  ];
}

function moved(matrix: Matrix, [x, y, z]: number[]): number[] {
  return [...Array.from(matrix).slice(0, 12), ...transform(matrix, x, y, z)];
}
