/** Reverses `encode-value.ts`. The input is untrusted, so every part of it is checked. */
import { isObjectPrototypeKey } from './encode-value.js';
import { decodeTypedArray, typedArrayClass } from './typed-arrays.js';
import {
  isId,
  isPlainObject,
  MAX_DIGITS,
  MissingEntityError,
  type Traversal,
} from './traversal.js';
import { quote } from './error-messages.js';
import { VALUE_TAG_PREFIX } from './value-registry.js';

const SPECIAL_NUMBERS: unknown[] = ['NaN', 'Infinity', '-Infinity', '-0'];
const BIGINT_PATTERN = new RegExp(`^-?\\d{1,${MAX_DIGITS}}$`);

/**
 * `EventSerializer._precheck` decodes each entity or instance as this placeholder. The placeholder
 * does not count as a plain object.
 */
const PLACEHOLDER: object = Object.create(null);

/** Returns the value that `data` encodes. The result shares no object with `data`. */
export function decodeValue(traversal: Traversal, data: unknown): unknown {
  if (typeof data === 'string' || typeof data === 'boolean' || data === null) return data;
  if (Number.isFinite(data)) return data;
  if (Array.isArray(data)) {
    return Array.from(data, (item, index) => traversal._visit(index, item, decodeValue));
  }
  if (!isPlainObject(data)) traversal._fail(`it is ${quote(data)}, which is not JSON`);

  const keys = Object.keys(data);
  const object: Record<string, unknown> = {};
  for (const key of keys) {
    if (key[0] === '$' && key[1] !== '$') {
      if (keys.length > 1) traversal._fail(`the tag ${quote(key)} is not alone in its object`);
      return decodeTagged(traversal, key, data[key]);
    }
    if (isObjectPrototypeKey(key)) traversal._failReservedKey(key);
    const name = key[0] === '$' ? key.slice(1) : key;
    object[name] = traversal._visit(name, data[key], decodeValue);
  }
  return object;
}

/** Decodes an object of the form `{ [tag]: data }`. */
function decodeTagged(traversal: Traversal, tag: string, data: unknown): unknown {
  if (tag === '$undefined' && data === true) return undefined;
  if (tag === '$number' && SPECIAL_NUMBERS.includes(data)) return Number(data);
  if (tag === '$ref' && isId(data)) return resolveEntity(traversal, data);
  if (tag.startsWith(VALUE_TAG_PREFIX)) {
    return decodeInstance(traversal, tag.slice(VALUE_TAG_PREFIX.length), data);
  }
  if (typeof data === 'string') {
    if (tag === '$bigint' && BIGINT_PATTERN.test(data)) return BigInt(data);
    const Type = typedArrayClass(tag.slice(1));
    const array = Type && decodeTypedArray(Type, data);
    if (array) return array;
  }
  return traversal._fail(`the tag ${quote(tag)} with ${quote(data)} stands for no value`);
}

/** Creates an instance of the class that the `values` option lists under this name. */
function decodeInstance(traversal: Traversal, name: string, encoded: unknown): object {
  const entry = traversal._context._values._byName.get(name);
  if (!entry) traversal._fail(`the codec's "values" has no class named ${quote(name)}`);
  const data = traversal._descend(encoded, decodeValue);
  if (traversal._context._isPrecheck) return PLACEHOLDER;
  const { type, decode } = entry;
  const description = `the "decode" of ${name}`;
  const value: unknown = traversal._callUserCode(description, () => decode(data));
  if (value instanceof type) return value;
  return traversal._fail(`${description} gave ${quote(value)}, and not an instance of the class`);
}

function resolveEntity(traversal: Traversal, id: string | number): object {
  const refs = traversal._context._refs;
  if (!refs) traversal._fail('it refers to an entity, and the codec has no "refs"');
  if (traversal._context._isPrecheck) return PLACEHOLDER;
  const entity = traversal._callUserCode('"fromId"', () => refs.fromId(id));
  // If `fromId` looks in a plain object or an array, ids such as "__proto__" and "length" also find
  // something. Such a result is not an entity.
  if (typeof entity === 'object' && entity && !isPrototype(entity)) return entity;
  return traversal._fail(
    `no entity has the id ${quote(id)}: not yet, or no longer`,
    MissingEntityError,
  );
}

const isPrototype = (object: object): boolean => object.constructor?.prototype === object;
