// CfRadial 1 and 2. Only what tells the format is in the first download.
import type { TreeFormat, TreeNode } from '../tree.js';

export const cfRadial: TreeFormat = {
  recognises: (root) => root.childNames().includes('sweep_start_ray_index') || sweepGroups(root).length > 0,
  read: async (tree, context) => (await import('./cfradial.js')).readCfRadial(tree, context),
};

/** The names of CfRadial 2's groups, one for each sweep. */
export function sweepGroups(root: TreeNode): string[] {
  const names = root.childNames();
  if (names.includes('sweep_start_ray_index') || !names.some((name) => name.startsWith('sweep'))) return [];
  const isSweep = (node?: TreeNode): boolean => node?.childNames().includes('azimuth') ?? false;
  return names.filter(
    (name) => /^sweep_?\d+$/.test(name) || (names.includes('sweep_group_name') && isSweep(root.child(name))),
  );
}
