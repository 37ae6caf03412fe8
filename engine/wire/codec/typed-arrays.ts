/**
 * Converts typed arrays to and from the base64 text of their bytes. The bytes are not reordered,
 * because all current JavaScript engines store them in little-endian order.
 */

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  readonly prototype: object;
  new (buffer: ArrayBuffer): ArrayBufferView;
}

const TYPED_ARRAY_NAME =
  /^((Int|Uint)(8|16|32)|Uint8Clamped|Float(16|32|64)|Big(Int|Uint)64)Array$/;
/** A call with too many arguments overflows the stack. This many is safe. */
const MAX_CALL_ARGUMENTS = 8192;

/** Returns the built-in typed array class with this name, if this JavaScript engine has one. */
export const typedArrayClass = (name: string): TypedArrayClass | undefined =>
  TYPED_ARRAY_NAME.test(name)
    ? (globalThis as unknown as Record<string, TypedArrayClass>)[name]
    : undefined;

export function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  let binary = '';
  for (let index = 0; index < byteLength; index += MAX_CALL_ARGUMENTS) {
    const chunk = new Uint8Array(
      buffer,
      byteOffset + index,
      Math.min(MAX_CALL_ARGUMENTS, byteLength - index),
    );
    binary += String.fromCharCode.apply(undefined, chunk as unknown as number[]);
  }
  return btoa(binary);
}

/**
 * Returns `undefined` if the text is not base64, or if its bytes are not a whole number of
 * elements.
 */
export function fromBase64(Type: TypedArrayClass, text: string): ArrayBufferView | undefined {
  try {
    const binary = atob(text);
    const bytes = new Uint8Array(binary.length);
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
    return new Type(bytes.buffer);
  } catch {
    return undefined;
  }
}
