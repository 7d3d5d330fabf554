/** Text from a file, fit for one line of a message: no control characters, and not endless. */
export function printable(text: string, longest = 80): string {
  return text
    .replace(/[\p{Cc}\p{Cf}\s]+/gu, ' ')
    .trim()
    .slice(0, longest);
}

/** The bytes from `start` as Latin-1 text, for matching them against a pattern. */
export function textAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

/** Text for people, up to the first zero byte. Files seldom say how it is coded: UTF-8 if it can be, else Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const own = end < 0 ? bytes : bytes.subarray(0, end);
  const text = new TextDecoder().decode(own);
  // A field of fixed length may end in the middle of a letter.
  const whole = text.replace(/\ufffd$/, '');
  const isUtf8 = !whole.includes('\ufffd') && (whole === text || /[^ -~]/.test(whole));
  return isUtf8 ? whole : new TextDecoder('latin1').decode(own);
}

/** Mends text that a library has decoded one byte at a time, as Latin-1, though it may be UTF-8. */
export function recodeText(text: string): string {
  if (!/[^\0-~]/.test(text)) return text;
  // "Latin-1" is Windows-1252 to a browser, and some libraries take a byte as signed.
  const letters = new TextDecoder('latin1').decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const bytes = Array.from(text, (letter) => {
    const code = letter.charCodeAt(0);
    return code < 0x100 || (code >= 0xff80 && code !== 0xfffd) ? code & 0xff : letters.indexOf(letter);
  });
  return bytes.includes(-1) ? text : decodeText(Uint8Array.from(bytes));
}

/** False for a blank, and for what converters write where a radar has no name. */
export function isName(text = ''): boolean {
  return !/^(none|null|nan|n\/a|unknown|undefined|unnamed|[^\p{L}\d]*)$/iu.test(text.trim());
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function joined(pieces: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
