/** Standard base64. We do not use `btoa` and `atob`, because an AudioWorklet does not have them. */

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
/** Text is built in chunks, because a call with too many arguments overflows the stack. */
const BYTES_PER_CHUNK = 3 * 2048;

/** Maps a character code to its six bits. It is -1 for an ASCII character that is not a digit. */
const DIGIT_VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  ALPHABET.indexOf(String.fromCharCode(code)),
);

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_PER_CHUNK) {
    const end = Math.min(start + BYTES_PER_CHUNK, bytes.length);
    const digitCount = Math.ceil(((end - start) * 4) / 3);
    const codes: number[] = [];
    // Each group of three bytes becomes four digits. The last group is filled up with zeros.
    for (let index = start; index < end; index += 3) {
      const group =
        (bytes[index]! << 16) | ((bytes[index + 1] ?? 0) << 8) | (bytes[index + 2] ?? 0);
      for (let shift = 18; shift >= 0; shift -= 6) {
        codes.push(ALPHABET.charCodeAt((group >> shift) & 63));
      }
    }
    codes.length = digitCount;
    text += String.fromCharCode(...codes);
  }
  return text + '='.repeat((4 - (text.length % 4)) % 4);
}

/** Returns `undefined` for invalid text. Like `atob`, it allows white space and missing padding. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  const padded = text.replace(/[\t\n\f\r ]/g, '');
  const paddingLength = padded.length % 4 === 0 ? /=*$/.exec(padded.slice(-2))![0].length : 0;
  const digitCount = padded.length - paddingLength;
  if (digitCount % 4 === 1) return undefined;

  const bytes = new Uint8Array(Math.floor((digitCount * 3) / 4));
  let byteCount = 0;
  // The lowest `bitCount` bits of `bits` have been read but not yet written.
  let bits = 0;
  let bitCount = 0;
  for (let index = 0; index < digitCount; index++) {
    const value = DIGIT_VALUES[padded.charCodeAt(index)] ?? -1;
    if (value < 0) return undefined;
    bits = (bits << 6) | value;
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    bytes[byteCount++] = bits >> bitCount;
  }
  return bytes;
}
