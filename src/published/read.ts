// All that a reader of published folders needs. The worker loads it on demand.
export { MOST_INDEX_BYTES, type Credit, type Level } from './format.js';
export { openFrame, type FetchFile, type PublishedField, type PublishedFrame, type PublishedSweep } from './frame.js';
export { readIndex, type FrameEntry, type PublishedIndex, type PublishedRadar } from './index-file.js';
export { frameAt, loopTimes } from './loop.js';
