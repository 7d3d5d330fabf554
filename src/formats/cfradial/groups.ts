import type { TreeNode } from '../containers/tree.js';

/** The names of CfRadial 2's groups, one for each sweep. */
export function sweepGroups(root: TreeNode): string[] {
  const names = root.childNames();
  if (names.includes('sweep_start_ray_index') || !names.some((name) => name.startsWith('sweep'))) return [];
  const isSweep = (node?: TreeNode): boolean => node?.childNames().includes('azimuth') ?? false;
  return names.filter(
    (name) => /^sweep_?\d+$/.test(name) || (names.includes('sweep_group_name') && isSweep(root.child(name))),
  );
}
