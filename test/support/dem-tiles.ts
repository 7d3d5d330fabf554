/** The pixels of a raster-dem tile of `heightAt(longitude, latitude)`; `NaN` is transparent. */
export function demTile([z, x, y], heightAt, { encoding = 'terrarium', size = 256, border = 0 } = {}) {
  const side = size + 2 * border;
  const rgba = new Uint8Array(4 * side * side);
  const inWorld = (tile, pixel) => (tile + (pixel - border + 0.5) / size) / 2 ** z;
  for (let row = 0; row < side; row++) {
    const latitude = (Math.atan(Math.sinh(Math.PI * (1 - 2 * inWorld(y, row)))) * 180) / Math.PI;
    for (let column = 0; column < side; column++) {
      const height = heightAt(360 * inWorld(x, column) - 180, latitude);
      const code = Math.round(encoding === 'mapbox' ? (height + 10_000) * 10 : (height + 32_768) * 256);
      const at = 4 * (row * side + column);
      [rgba[at], rgba[at + 1], rgba[at + 2], rgba[at + 3]] = [
        code >> 16,
        code >> 8,
        code,
        Number.isNaN(height) ? 0 : 255,
      ];
    }
  }
  return { size: side, rgba };
}
