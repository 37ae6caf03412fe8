/**
 * Converts JavaScript values to JSON values. A value that JSON cannot express becomes an object
 * with a single key that begins with `$`, such as `{ "$bigint": "12" }`. That key is called a tag.
 * If one of the user's own keys begins with `$`, it gets a second `$`, so that it is not read as a
 * tag.
 */
import { encodeTypedArray, typedArrayClass } from './typed-arrays.js';
import { isId, isPlainObject, MAX_DIGITS, type Traversal } from './traversal.js';
import { quote } from './error-messages.js';
import type { CodecValue } from './types.js';
import { VALUE_TAG_PREFIX } from './value-registry.js';

/**
 * Returns a deep copy of `value` that consists of JSON values only, or throws if that is not
 * possible.
 */
export function encodeValue(traversal: Traversal, value: unknown): unknown {
  switch (typeof value) {
    case 'string':
    case 'boolean':
      return value;
    case 'number':
      if (Object.is(value, -0)) return { $number: '-0' };
      return Number.isFinite(value) ? value : { $number: String(value) };
    case 'undefined':
      return { $undefined: true };
    case 'bigint':
      return encodeBigint(traversal, value);
    case 'object':
      return value === null ? null : encodeObject(traversal, value);
    default:
      return traversal._fail(`it is ${quote(value)}`);
  }
}

function encodeBigint(traversal: Traversal, value: bigint): unknown {
  const digits = String(value);
  if (digits.replace('-', '').length > MAX_DIGITS) traversal._fail('it has more than 1,000 digits');
  return { $bigint: digits };
}

function encodeObject(traversal: Traversal, value: object): unknown {
  // `Array.prototype` is itself an array, in every realm. The prototype of a subclass is not an
  // array.
  if (Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value))) {
    return encodeArray(traversal, value);
  }
  if (ArrayBuffer.isView(value) && typedArrayClass(value.constructor.name)) {
    return { [`$${value.constructor.name}`]: encodeTypedArray(value) };
  }
  const id = traversal._idOf(value);
  if (isId(id)) return { $ref: id };
  if (id != null) traversal._fail(`toId gave ${quote(id)}, and not a string or a finite number`);
  const entry = traversal._context._values._byPrototype.get(Object.getPrototypeOf(value));
  if (entry) return encodeInstance(traversal, entry, value);
  if (isPlainObject(value)) return encodeFields(traversal, value, isObjectPrototypeKey);
  const type = Object.getPrototypeOf(value)?.constructor as Function | undefined;
  return traversal._fail(
    `it is ${type ? `an instance of ${type.name}` : 'an object with no prototype'}. ` +
      'List its class in "values", give it an id with "refs", or give the event an "encode" and a "decode"',
  );
}

/** Encodes an instance of a class that the `values` option lists. */
function encodeInstance(traversal: Traversal, entry: CodecValue, value: object): unknown {
  const { name, encode } = entry;
  const data = traversal._callUserCode(`the "encode" of ${name}`, () => encode(value));
  return { [VALUE_TAG_PREFIX + name]: traversal._descend(data, encodeValue) };
}

function encodeArray(traversal: Traversal, array: unknown[]): unknown[] {
  const encoded = [];
  for (let index = 0; index < array.length; index++) {
    if (!(index in array)) traversal._fail(`the array has a hole at ${index}`);
    encoded.push(traversal._visit(index, array[index], encodeValue));
  }
  if (Object.keys(array).length > array.length) traversal._fail('the array has named fields');
  return encoded;
}

/** Whether every plain object inherits this key, such as `toString` or `__proto__`. */
export const isObjectPrototypeKey = (key: string): boolean => key in Object.prototype;

/** Encodes the own enumerable fields of an object. Throws if a key is reserved or is a symbol. */
export function encodeFields(
  traversal: Traversal,
  object: object,
  isReservedKey: (key: string) => boolean,
): object {
  const encoded: Record<string, unknown> = {};
  for (const key of Object.keys(object)) {
    if (isReservedKey(key)) traversal._failReservedKey(key);
    encoded[key[0] === '$' ? `$${key}` : key] = traversal._visit(
      key,
      object[key as never],
      encodeValue,
    );
  }
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) {
      traversal._fail(`it has a field whose key is ${String(symbol)}`);
    }
  }
  return encoded;
}
