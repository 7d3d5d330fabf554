// Finds what was drawn on a plain background.

export function colorAt({ data, width }, x, y) {
  const start = 4 * (Math.floor(y) * width + Math.floor(x));
  return [...data.subarray(start, start + 3)];
}

/** The connected groups of pixels that differ from the background, leaving out those cut by the edge. */
export function shapesIn({ data, width, height }, background = [255, 255, 255]) {
  const isInk = (pixel) =>
    data[4 * pixel + 3] === 255 &&
    background.some((value, channel) => Math.abs(data[4 * pixel + channel] - value) > 40);
  const seen = new Uint8Array(width * height);
  const shapes = [];
  for (let start = 0; start < seen.length; start++) {
    if (seen[start] || !isInk(start)) continue;
    const pixels = [start];
    seen[start] = 1;
    for (const pixel of pixels) {
      for (const next of [-width, 0, width].flatMap((row) => [pixel + row - 1, pixel + row, pixel + row + 1])) {
        if (seen[next] !== 0 || !isInk(next)) continue;
        seen[next] = 1;
        pixels.push(next);
      }
    }
    const points = pixels.map((pixel) => [(pixel % width) + 0.5, Math.floor(pixel / width) + 0.5]);
    if (points.every(([x, y]) => x > 1 && y > 1 && x < width - 1 && y < height - 1)) shapes.push(measure(points));
  }
  return shapes;
}

/** `x`, `y` is the middle of the long axis. `heading` is where an arrow points, clockwise from the top of the screen. */
function measure(points) {
  const mean = (valueOf) => points.reduce((sum, point) => sum + valueOf(point), 0) / points.length;
  const [centreX, centreY] = [mean(([x]) => x), mean(([, y]) => y)];
  const spread = mean(([x, y]) => (x - centreX) ** 2 - (y - centreY) ** 2);
  const angle = Math.atan2(2 * mean(([x, y]) => (x - centreX) * (y - centreY)), spread) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const along = points.map(([x, y]) => (x - centreX) * cosine + (y - centreY) * sine);
  const across = points.map(([x, y]) => Math.abs((y - centreY) * cosine - (x - centreX) * sine));
  const [least, most] = [along.reduce((a, b) => Math.min(a, b)), along.reduce((a, b) => Math.max(a, b))];
  const middle = (least + most) / 2;
  // An arrow is widest at its neck, and wider just ahead of that than just behind.
  const widest = across.reduce((a, b) => Math.max(a, b));
  const wings = along.filter((_, index) => across[index] > 0.75 * widest);
  const neck = wings.reduce((sum, value) => sum + value, 0) / wings.length;
  const beside = (sign) => along.filter((value) => Math.abs(sign * (value - neck) - 0.6 * widest) < widest / 3).length;
  const direction = (isForward) => ((angle * 180) / Math.PI + (isForward ? 450 : 270)) % 360;
  return {
    x: centreX + middle * cosine,
    y: centreY + middle * sine,
    length: most - least,
    heading: direction(beside(1) > beside(-1)),
    heavierEnd: direction(middle < 0),
  };
}

export const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const nearest = (shapes, point) => shapes.toSorted((a, b) => apart(a, point) - apart(b, point))[0];
export const turnBetween = (a, b) => Math.abs(((a - b + 540) % 360) - 180);

/** Of the pixels on white: their summed and greatest darkness, and the greatest spread between one's channels. */
export function inkOf({ data }) {
  const ink = { amount: 0, darkest: 0, colorfulness: 0 };
  for (let start = 0; start < data.length; start += 4) {
    const [red, green, blue] = [data[start], data[start + 1], data[start + 2]];
    const darkness = 255 - Math.min(red, green, blue);
    ink.amount += darkness;
    ink.darkest = Math.max(ink.darkest, darkness);
    ink.colorfulness = Math.max(ink.colorfulness, Math.max(red, green, blue) + darkness - 255);
  }
  return ink;
}

export const textOf = async (page, selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
