// NEXRAD and TDWR Level III. Only what tells the format is in the first download.
import type { Format } from '../format.js';
import { isLevel3 } from './signature.js';

export const level3: Format = {
  recognises: isLevel3,
  vet: async (bytes) => void (await import('./level3.js')).openProduct(bytes),
  read: async ([{ bytes }], context) => [(await import('./level3.js')).readLevel3(bytes, context)],
};
