// CfRadial 1 and 2. Only what tells the format is in the first download.
import type { TreeFormat } from '../containers/tree.js';
import { sweepGroups } from './groups.js';

export const cfRadial: TreeFormat = {
  recognises: (root) => root.childNames().includes('sweep_start_ray_index') || sweepGroups(root).length > 0,
  read: async (tree, context) => (await import('./cfradial.js')).readCfRadial(tree, context),
};
