/**
 * Converts typed arrays to and from the base64 text of their bytes. The bytes are not reordered,
 * because all current JavaScript engines store them in little-endian order.
 */
import { fromBase64, toBase64 } from './base64.js';

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  readonly prototype: object;
  new (buffer: ArrayBuffer): ArrayBufferView;
}

const TYPED_ARRAY_NAME =
  /^((Int|Uint)(8|16|32)|Uint8Clamped|Float(16|32|64)|Big(Int|Uint)64)Array$/;

/** Returns the built-in typed array class with this name, if this JavaScript engine has one. */
export const typedArrayClass = (name: string): TypedArrayClass | undefined =>
  TYPED_ARRAY_NAME.test(name)
    ? (globalThis as unknown as Record<string, TypedArrayClass>)[name]
    : undefined;

export const encodeTypedArray = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
  // A buffer that has been transferred has no bytes, and creating a view of it would throw.
  byteLength === 0 ? '' : toBase64(new Uint8Array(buffer, byteOffset, byteLength));

/** Returns `undefined` if the text is not base64, or its bytes are not a whole number of elements. */
export function decodeTypedArray(Type: TypedArrayClass, text: string): ArrayBufferView | undefined {
  const bytes = fromBase64(text);
  return bytes && bytes.length % Type.BYTES_PER_ELEMENT === 0 ? new Type(bytes.buffer) : undefined;
}
