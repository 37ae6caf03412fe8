/** Names that stand in for a game's objects, so that the inspector keeps none alive. No getter is called. */
import { isFunction, isObject } from '../../core/internal/checks.js';
import { eventName, type SubscriptionBag } from '../../index.js';
import { keysOf, prototypeOf, readOwnValue } from './safe-read.js';

const MAX_TEXT_LENGTH = 80;

/** Stands for one object. */
interface ObjectKey {
  readonly _name: string;
}

const objectKeys = new WeakMap<object, ObjectKey>();
const classNames = new WeakMap<object, string>();
/** How many objects have been named after each class. */
const counts = new Map<string, number>();
const bagNames = new WeakMap<SubscriptionBag, string>();

function functionName(value: unknown): string {
  const name = isFunction(value) && readOwnValue(value, 'name');
  return (typeof name === 'string' && name.replace(/^bound /, '')) || '(anonymous)';
}

export function className(object: object): string {
  const prototype = prototypeOf(object);
  let name = classNames.get(prototype);
  if (name === undefined) {
    name = functionName(readOwnValue(prototype, 'constructor'));
    classNames.set(prototype, name);
  }
  return name;
}

function nextNumberedName(name: string): string {
  const count = (counts.get(name) ?? 0) + 1;
  counts.set(name, count);
  return `${name}#${count}`;
}

/** What can be kept and compared in place of a value: an id itself, or an object's tag. */
export function keyFor(value: unknown): unknown {
  if (!isObject(value) && !isFunction(value)) return value;
  let key = objectKeys.get(value);
  if (key === undefined) {
    key = { _name: isFunction(value) ? functionName(value) : nextNumberedName(className(value)) };
    objectKeys.set(value, key);
  }
  return key;
}

/** The same, but it names nothing new: an object that has no tag yet stands for itself. */
export const existingKey = (value: unknown): unknown => objectKeys.get(value as object) ?? value;

/** As a `Map` compares its keys. */
export const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

/** Joined anew, as a slice would keep the whole string alive. */
export const truncate = (text: string): string =>
  text.length > MAX_TEXT_LENGTH
    ? [...text.slice(0, MAX_TEXT_LENGTH).split(''), '…'].join('')
    : text;

export function nameOfKey(key: unknown): string {
  if (isObject(key)) return (key as ObjectKey)._name;
  return typeof key === 'string' ? `"${truncate(key)}"` : String(key);
}

export const nameOf = (value: unknown): string => nameOfKey(keyFor(value));

export const nameOfCall = (owner: unknown, handler: Function): string =>
  owner === undefined ? nameOf(handler) : `${nameOf(owner)}.${nameOf(handler)}`;

/** With no class, it names `onAny`. */
export const nameOfType = (type: Function | undefined): string =>
  type ? eventName(type) || '(anonymous)' : '(any)';

/** Its owner, and the owner's field that holds it. An entity's own bag goes by the entity's name. */
export function nameOfBag(bag: SubscriptionBag): string {
  const known = bagNames.get(bag);
  if (known !== undefined) return known;
  const owner = bag.owner;
  if (owner === undefined) return 'a bag with no owner';
  const field = keysOf(owner).find((key) => readOwnValue(owner as object, key) === bag);
  // Not remembered, as the bag may be on its way into a field.
  if (field === undefined) return nameOf(owner);
  const name = field === 'subscriptions' ? nameOf(owner) : `${nameOf(owner)}.${field}`;
  bagNames.set(bag, name);
  return name;
}

/** An owner's class. It stands in for the owner, which the profiler must not keep alive. */
export function classOf(owner: unknown): Function | undefined {
  const constructor: unknown = (owner as object | undefined)?.constructor;
  return isFunction(constructor) ? constructor : undefined;
}

export function qualifiedName(owner: string | undefined, method: string): string {
  const name = method.replace(/^bound /, '') || '(anonymous)';
  return owner ? `${owner}.${name}` : name;
}
