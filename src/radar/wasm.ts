import { messageOf, QvapError } from './errors.js';

/** Starts a module that scripts/compile-wasm.mjs has inlined, and gives its exports. */
export function instantiate<Exports>(base64: string): Exports {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch (error) {
    const reason = "WebAssembly with SIMD did not start; a Content Security Policy must allow 'wasm-unsafe-eval'";
    throw new QvapError('worker', `${reason} (${messageOf(error)})`);
  }
}
