import type { CameraOptions, Map as MapLibreMap } from 'maplibre-gl';

/**
 * Moves the other maps to the first one's view, and from then on keeps all together. Gives the function that parts them.
 *
 * @example
 * const unsync = syncMaps(left, right);
 */
export function syncMaps(...maps: MapLibreMap[]): () => void {
  const members = new Set(maps);
  let isFollowing = false;
  const follow = (leader: MapLibreMap): void => {
    if (isFollowing) return;
    const camera = cameraOf(leader);
    isFollowing = true;
    try {
      // A resize also counts as a move, and a needless jump would stop another map's flight.
      for (const map of members) if (JSON.stringify(cameraOf(map)) !== JSON.stringify(camera)) map.jumpTo(camera);
    } finally {
      isFollowing = false;
    }
  };
  const subscriptions = maps.flatMap((map) => [
    map.on('move', () => follow(map)),
    map.on('remove', () => members.delete(map)),
  ]);
  if (maps[0]) follow(maps[0]);
  return () => subscriptions.forEach((subscription) => subscription.unsubscribe());
}

function cameraOf(map: MapLibreMap): CameraOptions {
  return {
    center: map.getCenter(),
    zoom: map.getZoom(),
    bearing: map.getBearing(),
    pitch: map.getPitch(),
    roll: map.getRoll(),
  };
}
