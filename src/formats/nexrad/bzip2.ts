// The project has its own bzip2 decoder because unpacking is most of the time that a NEXRAD file takes. libbzip2
// compiled to WebAssembly (@foxglove/wasm-bz2) took over three times as long, and weighs 255 kB gzipped against 3.
import { checkLimit, LIMITS } from '../../radar/limits.js';
import { instantiate } from '../../radar/wasm.js';
import wasm from './bzip2.generated.js';

/** See bzip2.as.ts. */
interface Exports {
  memory: WebAssembly.Memory;
  prepare(room: number): number;
  outputAddress(): number;
  unpack(packedBytes: number): number;
  unpackBlock(packedBytes: number, bit: number): number;
  bitPosition(): number;
}

interface Decoder extends Exports {
  load(packed: Uint8Array): void;
  /** Valid until the next unpacking. */
  output(size: number): Uint8Array;
}

/** A decoder with room for this many bytes, packed and unpacked. */
export function startDecoder(room: number): Decoder {
  const exports = instantiate<Exports>(wasm);
  const inputAddress = exports.prepare(room);
  const memory = new Uint8Array(exports.memory.buffer);
  return {
    ...exports,
    load(packed) {
      memory.set(packed, inputAddress);
      memory.subarray(inputAddress, inputAddress + packed.length).reverse();
    },
    output: (size) => memory.subarray(exports.outputAddress(), exports.outputAddress() + size),
  };
}

let recordDecoder: Decoder | undefined;

/** Unpacks one stream and checks its CRCs; `undefined` if it is damaged. The result is valid until the next call. */
export function bunzip(packed: Uint8Array): Uint8Array | undefined {
  checkLimit('recordBytes', packed.length);
  recordDecoder ??= startDecoder(LIMITS.recordBytes.most);
  recordDecoder.load(packed);
  const size = recordDecoder.unpack(packed.length);
  checkLimit('recordBytes', size);
  return size < 0 ? undefined : recordDecoder.output(size);
}
