import type { Camera } from './camera.js';
import type { Ground } from './ground.js';

/** How one frame sees the world. */
export interface View {
  camera: Camera;
  ground: Ground;
  /** At the beam's height rather than on the ground. */
  isRaised: boolean;
}

/** Owns a layer's GPU memory in one context. */
export interface Renderer {
  /** Tells whether the picture is whole; if not, the next frame goes on building it. */
  draw(view: View): boolean;
  /** Gets new data ready for the view of the last frame, so that the next one is whole. */
  prepare?(): Promise<unknown>;
  dispose(): void;
}
