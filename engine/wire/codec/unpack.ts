/** The way back from `pack.ts`, for data that may be anything. It shares no object with that data. */
import { isInherited } from './pack.js';
import { fromBase64, typedArrayClass } from './typed-arrays.js';
import { isId, isPlain, MAX_DIGITS, MissingEntity, type Walk } from './walk.js';
import { quote } from './words.js';

const NUMBERS: unknown[] = ['NaN', 'Infinity', '-Infinity', '-0'];
const BIGINT = new RegExp(`^-?\\d{1,${MAX_DIGITS}}$`);

export function unpack(walk: Walk, data: unknown): unknown {
  if (typeof data === 'string' || typeof data === 'boolean' || data === null) return data;
  if (Number.isFinite(data)) return data;
  if (Array.isArray(data)) return Array.from(data, (item, at) => walk._into(at, item, unpack));
  if (!isPlain(data)) walk._refuse(`it is ${quote(data)}, which is not JSON`);

  const keys = Object.keys(data);
  const object: Record<string, unknown> = {};
  for (const key of keys) {
    if (key[0] === '$' && key[1] !== '$') {
      if (keys.length > 1) walk._refuse(`the tag ${quote(key)} is not alone in its object`);
      return untag(walk, key, data[key]);
    }
    if (isInherited(key)) walk._refuseField(key);
    const name = key[0] === '$' ? key.slice(1) : key;
    object[name] = walk._into(name, data[key], unpack);
  }
  return object;
}

function untag(walk: Walk, tag: string, data: unknown): unknown {
  if (tag === '$undefined' && data === true) return undefined;
  if (tag === '$number' && NUMBERS.includes(data)) return Number(data);
  if (tag === '$ref' && isId(data)) return resolve(walk, data);
  if (typeof data === 'string') {
    if (tag === '$bigint' && BIGINT.test(data)) return BigInt(data);
    const Type = typedArrayClass(tag.slice(1));
    const array = Type && fromBase64(Type, data);
    if (array) return array;
  }
  return walk._refuse(`the tag ${quote(tag)} with ${quote(data)} stands for no value`);
}

function resolve(walk: Walk, id: string | number): object {
  const refs = walk._refs;
  if (!refs) walk._refuse('it refers to an entity, and the codec has no "refs"');
  const entity = walk._ask('"fromId"', () => refs.fromId(id));
  // A registry that is a plain object or an array answers to "__proto__" and "length" as well.
  if (typeof entity === 'object' && entity && !isPrototype(entity)) return entity;
  return walk._refuse(`no entity has the id ${quote(id)}: not yet, or no longer`, MissingEntity);
}

const isPrototype = (object: object): boolean => object.constructor?.prototype === object;
