// The project has its own bzip2 decoder because unpacking is most of the time that a NEXRAD file takes. libbzip2
// compiled to WebAssembly (@foxglove/wasm-bz2) took over three times as long, and weighs 255 kB gzipped against 3.
import { checkLimit, LIMITS } from '../../radar/limits.js';
import { instantiate } from '../../radar/wasm.js';
import wasm from './bzip2.generated.js';

/** See bzip2.as.ts. */
interface Decoder {
  memory: WebAssembly.Memory;
  prepare(room: number): number;
  outputAddress(): number;
  unpack(packedBytes: number): number;
}

let ready: { decoder: Decoder; inputAddress: number } | undefined;

/** Unpacks one stream and checks its CRCs; `undefined` if it is damaged. The result is valid until the next call. */
export function bunzip(packed: Uint8Array): Uint8Array | undefined {
  checkLimit('recordBytes', packed.length);
  if (!ready) {
    const decoder = instantiate<Decoder>(wasm);
    ready = { decoder, inputAddress: decoder.prepare(LIMITS.recordBytes.most) };
  }
  const { decoder, inputAddress } = ready;
  const input = new Uint8Array(decoder.memory.buffer, inputAddress, packed.length);
  input.set(packed);
  input.reverse();
  const size = decoder.unpack(packed.length);
  checkLimit('recordBytes', size);
  return size < 0 ? undefined : new Uint8Array(decoder.memory.buffer, decoder.outputAddress(), size);
}
