// Where everything lies. Pages that are never touched cost no real memory.

export const MOST_TABLES: u32 = 6;
export const LONGEST_CODE: u32 = 20;
export const LARGEST_BLOCK: u32 = 900_000;
/** Vector loads and stores run past the ends of their data, by less than this. */
export const MARGIN: usize = 1024;
/** Holds a block of the largest size and its margin. */
export const BLOCK_ROOM: usize = 901_184;
/** How many chains of the inverse transform are followed side by side. */
export const LANES: u32 = 8;

/** Fixed addresses fold into the instructions. */
export const CRC_TABLES: usize = 0x1000;
export const RECENT_BYTES: usize = 0x5000;
export const FRONT_MOVES: usize = 0x5100;
export const BYTE_COUNTS: usize = 0x5200;
export const CODE_LENGTHS: usize = 0x5600;
export const LANE_STATES: usize = 0x5800;
export const HUFFMAN_TABLES: usize = 0x6000;
export const SELECTORS: usize = 0x10000;
export const SEGMENTS: usize = 0x18000;
export const BLOCK: usize = 0x30000;
export const LINKS: usize = BLOCK + BLOCK_ROOM;
export const LANE_BYTES: usize = LINKS + 4 * BLOCK_ROOM;
/** The caller lays out the input and the output from here on. */
export const FREE: usize = LANE_BYTES + LANES * BLOCK_ROOM + MARGIN;
