// Reading radar files and retrieving their winds. A page that shows published winds never loads this part.
export { sortIntoFrames } from './radars/frames.js';
export { SceneLoader } from './radars/scene-loader.js';
