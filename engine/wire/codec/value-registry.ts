import {
  assertArgument,
  checkOptions,
  isFunction,
  isObject,
  OPTION,
  type OptionRules,
} from '../../core/internal/checks.js';
import { quote } from './error-messages.js';
import { typedArrayClass } from './typed-arrays.js';
import type { CodecValue } from './types.js';

/** An instance is encoded as `{ "$:Vector3": data }`. No built-in tag contains a colon. */
export const VALUE_TAG_PREFIX = '$:';

/**
 * Rejects plain objects, arrays and typed arrays. The codec encodes those itself, so it would
 * ignore an entry in `values` for their classes.
 */
const isCustomClass = (type: unknown): boolean =>
  isFunction(type) &&
  isObject(type.prototype) &&
  ![Object, Array, typedArrayClass(type.name)].includes(type as never);

const RULES: OptionRules = {
  type: ['a class other than Object, Array or a typed array', isCustomClass],
  name: ['a string that is not empty', (name: unknown) => typeof name === 'string' && name !== ''],
  encode: OPTION._function,
  decode: OPTION._function,
};

/** Checks one item of the `values` option, and returns a copy that the user cannot change later. */
function toCodecValue(listed: unknown): CodecValue {
  assertArgument(isObject(listed), 'a value to be { type, name, encode, decode }', listed);
  const entry: Record<string, unknown> = { ...listed };
  checkOptions(entry, RULES);
  for (const [key, [expected]] of Object.entries(RULES)) {
    assertArgument(entry[key] !== undefined, `${key} to be ${expected}`, entry[key]);
  }
  return entry as unknown as CodecValue;
}

/** The entries of a codec's `values` option, by the prototype of their class and by their name. */
export class ValueRegistry {
  readonly _byPrototype = new Map<unknown, CodecValue>();
  readonly _byName = new Map<string, CodecValue>();

  constructor(values: readonly unknown[]) {
    for (const listed of values) {
      const entry = toCodecValue(listed);
      if (this._byName.has(entry.name)) {
        throw new TypeError(`Knell's codec lists two values named ${quote(entry.name)}.`);
      }
      if (this._byPrototype.has(entry.type.prototype)) {
        throw new TypeError(`Knell's codec lists the class ${entry.type.name} twice in "values".`);
      }
      this._byPrototype.set(entry.type.prototype, entry);
      this._byName.set(entry.name, entry);
    }
  }
}
