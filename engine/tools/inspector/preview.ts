/** A shallow copy of an event's fields that holds no object. */
import { isFunction, isObject } from '../../core/internal.js';
import { className, keysOf, knownKey, nameOf, peek, shorten } from './names.js';
import type { Emit } from './types.js';

const MOST_FIELDS = 12;

type Preview = Emit['fields'][string];

function previewOfObject(value: object): string {
  if (knownKey(value) !== value) return nameOf(value);
  const kind = className(value);
  if (kind === 'Array') return `Array(${String(peek(value, 'length'))})`;
  return kind === 'Object' ? '{…}' : nameOf(value);
}

function previewOf(value: unknown): Preview {
  if (isObject(value)) return previewOfObject(value);
  if (typeof value === 'string') return shorten(value);
  if (isFunction(value)) return `${nameOf(value)}()`;
  if (typeof value === 'bigint' || typeof value === 'symbol') return shorten(String(value));
  return value as Preview;
}

export function previewFields(event: object): Emit['fields'] {
  const fields: Record<string, Preview> = {};
  const keys = keysOf(event);
  try {
    for (let at = 0; at < keys.length && at < MOST_FIELDS; at++) {
      const field = Object.getOwnPropertyDescriptor(event, keys[at]!)!;
      fields[keys[at]!] = field.get ? '(getter)' : previewOf(field.value);
    }
  } catch {
    // A proxy's trap has thrown, which must not reach the emit.
  }
  return fields;
}

/** The fields on one line, with numbers cut to three decimals. */
export const fieldsText = (fields: Emit['fields']): string =>
  Object.entries(fields)
    .map(([key, value]) => `${key}: ${typeof value === 'number' ? +value.toFixed(3) : value}`)
    .join(', ');
