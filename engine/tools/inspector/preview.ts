/** Makes a shallow copy of an event's fields for the log, with each object replaced by a name. */
import { isFunction, isObject } from '../../core/internal/checks.js';
import { className, existingKey, nameOf, nameOfKey, truncate } from '../shared/names.js';
import { keysOf, prototypeOf, readOwnValue } from '../shared/safe-read.js';
import type { Emit } from './types.js';

const MAX_FIELDS = 12;

/** The name of each class that has been emitted, by its prototype. */
export type EventNames = ReadonlyMap<unknown, string>;

type Preview = Emit['fields'][string];

function previewOfObject(value: object, eventNames: EventNames): string {
  const key = existingKey(value);
  if (key !== value) return nameOfKey(key);
  // An event inside another event is named without a number. Otherwise a busy game would create a
  // key for each one.
  const event = eventNames.get(prototypeOf(value));
  if (event !== undefined) return event;
  const name = className(value);
  if (name === 'Array') return `Array(${String(readOwnValue(value, 'length'))})`;
  return name === 'Object' ? '{…}' : nameOf(value);
}

function previewOf(value: unknown, eventNames: EventNames): Preview {
  if (isObject(value)) return previewOfObject(value, eventNames);
  if (typeof value === 'string') return truncate(value);
  if (isFunction(value)) return `${nameOf(value)}()`;
  if (typeof value === 'bigint' || typeof value === 'symbol') return truncate(String(value));
  return value as Preview;
}

/** Returns the `fields` of an `Emit`. */
export function previewFields(event: object, eventNames: EventNames): Emit['fields'] {
  const fields: Record<string, Preview> = {};
  const keys = keysOf(event);
  try {
    for (let index = 0; index < keys.length && index < MAX_FIELDS; index++) {
      const field = Object.getOwnPropertyDescriptor(event, keys[index]!)!;
      fields[keys[index]!] = field.get ? '(getter)' : previewOf(field.value, eventNames);
    }
  } catch {
    // A proxy's trap has thrown. The inspector must not make the emit fail.
  }
  return fields;
}

/** Formats the fields on one line, with numbers rounded to three decimal places. */
export const fieldsText = (fields: Emit['fields']): string =>
  Object.entries(fields)
    .map(([key, value]) => `${key}: ${typeof value === 'number' ? +value.toFixed(3) : value}`)
    .join(', ');
