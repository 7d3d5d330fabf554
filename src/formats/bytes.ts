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

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function joined(pieces: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
