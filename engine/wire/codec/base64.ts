/**
 * Standard base64, in which each group of three bytes becomes four digits of six bits. We do not use
 * `btoa` and `atob`, because an AudioWorklet does not have them.
 */

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** Text is built in chunks, because a call with too many arguments overflows the stack. */
const BYTES_PER_CHUNK = 3 * 2048;

/** Maps a character code to its six bits. It is -1 for an ASCII character that is not a digit. */
const DIGIT_VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

/** Encodes bytes without padding. */
function encodeChunk(bytes: Uint8Array): string {
  const codes = Array<number>(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const group = (bytes[from]! << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    codes[to] = ALPHABET.charCodeAt(group >> 18);
    codes[to + 1] = ALPHABET.charCodeAt((group >> 12) & 63);
    codes[to + 2] = ALPHABET.charCodeAt((group >> 6) & 63);
    codes[to + 3] = ALPHABET.charCodeAt(group & 63);
  }
  codes.length = Math.ceil((bytes.length * 4) / 3);
  return String.fromCharCode.apply(undefined, codes);
}

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_PER_CHUNK) {
    text += encodeChunk(bytes.subarray(start, start + BYTES_PER_CHUNK));
  }
  return text + '='.repeat((4 - (text.length % 4)) % 4);
}

/** Returns `undefined` for invalid text. Like `atob`, it allows white space and missing padding. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  return decodeCompact(text) ?? decodeCompact(text.replace(/[\t\n\f\r ]/g, ''));
}

/** Decodes text that has no white space. */
function decodeCompact(text: string): Uint8Array<ArrayBuffer> | undefined {
  const paddingLength = text.length % 4 === 0 ? /=*$/.exec(text.slice(-2))![0].length : 0;
  const digitCount = text.length - paddingLength;
  if (digitCount % 4 === 1) return undefined;

  const digitAt = (index: number): number =>
    index < digitCount ? (DIGIT_VALUES[text.charCodeAt(index)] ?? -1) : 0;
  const bytes = new Uint8Array(Math.floor((digitCount * 3) / 4));
  for (let from = 0, to = 0; from < digitCount; from += 4, to += 3) {
    const group =
      (digitAt(from) << 18) |
      (digitAt(from + 1) << 12) |
      (digitAt(from + 2) << 6) |
      digitAt(from + 3);
    // An invalid digit is -1, which makes the whole group negative.
    if (group < 0) return undefined;
    // A typed array keeps the low eight bits of a number, and ignores a write past its end.
    bytes[to] = group >> 16;
    bytes[to + 1] = group >> 8;
    bytes[to + 2] = group;
  }
  return bytes;
}
