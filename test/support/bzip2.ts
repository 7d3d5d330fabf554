// A plain bzip2 packer, so that tests need no bzip2 on the machine.

const TABLES = 3;
const GROUP = 50;
const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** `blockSize` counts bytes after runs are shortened, as bzip2's does. */
export function bzip2(bytes, blockSize = 899_000) {
  const output = bitWriter();
  output.write(32, 0x425a6839);
  let streamCrc = 0;
  for (let start = 0; start < bytes.length;) {
    const { block, end } = shortenRuns(bytes, start, blockSize);
    let crc = -1;
    for (; start < end; start++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ bytes[start]];
    streamCrc = ((streamCrc << 1) | (streamCrc >>> 31)) ^ ~crc;
    for (const half of [0x314159, 0x265359]) output.write(24, half);
    output.write(32, ~crc);
    writeBlock(output, block);
  }
  for (const half of [0x177245, 0x385090]) output.write(24, half);
  output.write(32, streamCrc);
  return output.finish();
}

function bitWriter() {
  const bytes = [];
  let length = 0;
  return {
    write(count, value) {
      for (let bit = count - 1; bit >= 0; bit--, length++) {
        if (length % 8 === 0) bytes.push(0);
        bytes[length >> 3] |= ((value >>> bit) & 1) << (7 - (length % 8));
      }
    },
    finish: () => Uint8Array.from(bytes),
  };
}

function shortenRuns(bytes, start, blockSize) {
  const block = [];
  let end = start;
  while (end < bytes.length && block.length < blockSize) {
    let run = 1;
    while (run < 255 && bytes[end + run] === bytes[end]) run++;
    for (let copy = 0; copy < Math.min(run, 4); copy++) block.push(bytes[end]);
    if (run >= 4) block.push(run - 4);
    end += run;
  }
  return { block: Uint8Array.from(block), end };
}

/** The starts of the block's rotations, in order: sorted by 1 byte, then 2, 4 and so on. */
function sortRotations(block) {
  const size = block.length;
  const order = new Int32Array(size).map((_, index) => index);
  const shifted = new Int32Array(size);
  let [rank, nextRank] = [Int32Array.from(block), new Int32Array(size)];
  for (let span = 0; span < size; span = span * 2 || 1) {
    const slots = new Int32Array(Math.max(size, 256) + 1);
    for (let index = 0; index < size; index++) {
      shifted[index] = (order[index] - span + size) % size;
      slots[rank[index] + 1]++;
    }
    for (let index = 1; index < slots.length; index++) slots[index] += slots[index - 1];
    for (let index = 0; index < size; index++) order[slots[rank[shifted[index]]]++] = shifted[index];
    let highest = (nextRank[order[0]] = 0);
    for (let index = 1; index < size; index++) {
      const a = order[index - 1];
      const b = order[index];
      if (rank[a] !== rank[b] || rank[(a + span) % size] !== rank[(b + span) % size]) highest++;
      nextRank[b] = highest;
    }
    [rank, nextRank] = [nextRank, rank];
    if (highest === size - 1) break;
  }
  return order;
}

function moveToFront(list, item) {
  const place = list.indexOf(item);
  for (let index = place; index > 0; index--) list[index] = list[index - 1];
  list[0] = item;
  return place;
}

function symbolsOf(transformed, used) {
  const recent = [...used];
  const symbols = [];
  let run = 0;
  const endRun = () => {
    for (; run > 0; run = (run - 1) >> 1) symbols.push((run - 1) & 1);
  };
  for (const byte of transformed) {
    const place = moveToFront(recent, byte);
    if (place > 0) endRun();
    if (place > 0) symbols.push(place + 1);
    else run++;
  }
  endRun();
  symbols.push(used.length + 1);
  return symbols;
}

/** Huffman's lengths, with the weights flattened until none is over 20, and their canonical codes. */
function codesFor(weights) {
  const lengths = weights.map(() => 0);
  const trees = weights.map((weight, symbol) => ({ weight, symbols: [symbol] }));
  while (trees.length > 1) {
    const [a, b] = trees.sort((x, y) => x.weight - y.weight).splice(0, 2);
    trees.push({ weight: a.weight + b.weight, symbols: [...a.symbols, ...b.symbols] });
    for (const symbol of trees.at(-1).symbols) lengths[symbol]++;
  }
  if (Math.max(...lengths) > 20) return codesFor(weights.map((weight) => 1 + (weight >> 1)));
  const codes = [];
  for (let length = 1, code = 0; length <= 20; length++, code *= 2) {
    lengths.forEach((each, symbol) => each === length && (codes[symbol] = code++));
  }
  return { lengths, codes };
}

function writeBlock(output, block) {
  const order = sortRotations(block);
  output.write(25, order.indexOf(0));
  const used = [...new Set(block)].sort((a, b) => a - b);
  const rows = [...new Set(used.map((byte) => byte >> 4))];
  for (let row = 0; row < 16; row++) output.write(1, +rows.includes(row));
  for (const row of rows) for (let low = 0; low < 16; low++) output.write(1, +used.includes(row * 16 + low));

  const transformed = order.map((start) => block[(start + block.length - 1) % block.length]);
  const symbols = symbolsOf(transformed, used);
  const tableOf = (index) => [0, 1, 1, 2, 1][Math.floor(index / GROUP) % 5];
  output.write(3, TABLES);
  output.write(15, Math.ceil(symbols.length / GROUP));
  const recentTables = [0, 1, 2];
  for (let index = 0; index < symbols.length; index += GROUP) {
    output.write(moveToFront(recentTables, tableOf(index)) + 1, ~1);
  }
  const weights = Array.from({ length: TABLES }, () => Array(used.length + 2).fill(1));
  symbols.forEach((symbol, index) => weights[tableOf(index)][symbol]++);
  const tables = weights.map(codesFor);
  for (const { lengths } of tables) writeLengths(output, lengths);
  symbols.forEach((symbol, index) => {
    const { lengths, codes } = tables[tableOf(index)];
    output.write(lengths[symbol], codes[symbol]);
  });
}

function writeLengths(output, lengths) {
  let current = lengths[0];
  output.write(5, current);
  for (const length of lengths) {
    for (; current !== length; current += Math.sign(length - current)) output.write(2, length > current ? 2 : 3);
    output.write(1, 0);
  }
}
