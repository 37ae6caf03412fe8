/**
 * From values to JSON's values. What JSON lacks becomes an object with one key that begins with `$`,
 * and a user's key that begins with `$` gets a second.
 */
import { toBase64, typedArrayClass } from './typed-arrays.js';
import { isId, isPlain, MAX_DIGITS, type Walk } from './walk.js';
import { quote } from './words.js';

export function pack(walk: Walk, value: unknown): unknown {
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
      return packBigint(walk, value);
    case 'object':
      return value === null ? null : packObject(walk, value);
    default:
      return walk._refuse(`it is ${quote(value)}`);
  }
}

function packBigint(walk: Walk, value: bigint): unknown {
  const digits = String(value);
  if (digits.replace('-', '').length > MAX_DIGITS) walk._refuse('it has more than 1,000 digits');
  return { $bigint: digits };
}

function packObject(walk: Walk, value: object): unknown {
  if (Array.isArray(value) && Array.isArray(Object.getPrototypeOf(value))) {
    return packArray(walk, value);
  }
  if (ArrayBuffer.isView(value) && typedArrayClass(value.constructor.name)) {
    return { [`$${value.constructor.name}`]: toBase64(value) };
  }
  const id = walk._idOf(value);
  if (isId(id)) return { $ref: id };
  if (id != null) walk._refuse(`toId gave ${quote(id)}, and not a string or a finite number`);
  if (isPlain(value)) return packFields(walk, value, isInherited);
  const type = Object.getPrototypeOf(value)?.constructor as Function | undefined;
  return walk._refuse(
    `it is ${type ? `an instance of ${type.name}` : 'an object with no prototype'}. ` +
      'Give it an id with "refs", or give the event an "encode" and a "decode"',
  );
}

function packArray(walk: Walk, array: unknown[]): unknown[] {
  const packed = [];
  for (let at = 0; at < array.length; at++) {
    if (!(at in array)) walk._refuse(`the array has a hole at ${at}`);
    packed.push(walk._into(at, array[at], pack));
  }
  if (Object.keys(array).length > array.length) walk._refuse('the array has named fields');
  return packed;
}

/** Whether every plain object has this key already. */
export const isInherited = (key: string): boolean => key in Object.prototype;

export function packFields(walk: Walk, object: object, isTaken: (key: string) => boolean): object {
  const packed: Record<string, unknown> = {};
  for (const key of Object.keys(object)) {
    if (isTaken(key)) walk._refuseField(key);
    packed[key[0] === '$' ? `$${key}` : key] = walk._into(key, object[key as never], pack);
  }
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) {
      walk._refuse(`it has a field whose key is ${String(symbol)}`);
    }
  }
  return packed;
}
