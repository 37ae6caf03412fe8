/** Typed arrays as base64 of their bytes, which every engine in use keeps in little-endian order. */

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  readonly prototype: object;
  new (buffer: ArrayBuffer): ArrayBufferView;
}

const TYPED_ARRAY_NAME =
  /^((Int|Uint)(8|16|32)|Uint8Clamped|Float(16|32|64)|Big(Int|Uint)64)Array$/;
/** How many bytes can safely be the arguments of one call. */
const MAX_CALL_ARGUMENTS = 8192;

/** The built-in class of this name, if it is a typed array that this engine has. */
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

/** Returns `undefined` if the text is not base64, or not a whole number of elements. */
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
