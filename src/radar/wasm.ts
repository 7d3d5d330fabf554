import { messageOf, QvapError } from './errors.js';

/** A module that is kept also keeps the fast code that the engine has made for it. */
const compiled = new Map<string, WebAssembly.Module>();

/** Starts a module that scripts/compile-wasm.mjs has inlined, and gives its exports. */
export function instantiate<Exports>(base64: string): Exports {
  try {
    const module =
      compiled.get(base64) ?? new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    compiled.set(base64, module);
    return new WebAssembly.Instance(module).exports as Exports;
  } catch (error) {
    const reason = "WebAssembly with SIMD did not start; a Content Security Policy must allow 'wasm-unsafe-eval'";
    throw new QvapError('worker', `${reason} (${messageOf(error)})`);
  }
}
