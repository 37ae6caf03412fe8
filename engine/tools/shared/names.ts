/**
 * Names for a game's objects, functions and event classes. The tools keep a name in place of an
 * object, so that they keep no object alive.
 */
import { isFunction, isObject } from '../../core/internal/checks.js';
import type { RowInfo } from '../../core/internal/tools.js';
import { eventName, type SubscriptionBag } from '../../index.js';
import { keysOf, prototypeOf, readOwnValue } from './safe-read.js';

const MAX_TEXT_LENGTH = 80;

/** Identifies one object without referring to it, so it is safe to keep. */
interface ObjectKey {
  readonly _name: string;
}

const objectKeys = new WeakMap<object, ObjectKey>();
const classNames = new WeakMap<object, string>();
/** How many objects of each class have been given a number, by class name. */
const counts = new Map<string, number>();
const bagNames = new WeakMap<SubscriptionBag, string>();

function functionName(value: unknown): string {
  const name = isFunction(value) && readOwnValue(value, 'name');
  return (typeof name === 'string' && name.replace(/^bound /, '')) || '(anonymous)';
}

/** Returns the name of an object's class, without calling any getter. */
export function className(object: object): string {
  const prototype = prototypeOf(object);
  let name = classNames.get(prototype);
  if (name === undefined) {
    name = functionName(readOwnValue(prototype, 'constructor'));
    classNames.set(prototype, name);
  }
  return name;
}

/** Returns `Knight#1` on the first call with `Knight`, then `Knight#2`, and so on. */
function nextNumberedName(name: string): string {
  const count = (counts.get(name) ?? 0) + 1;
  counts.set(name, count);
  return `${name}#${count}`;
}

/**
 * Returns a key that can be kept and compared in place of a value. A primitive is its own key. An
 * object or a function gets an `ObjectKey`, which is created on first use.
 */
export function keyFor(value: unknown): unknown {
  if (!isObject(value) && !isFunction(value)) return value;
  let key = objectKeys.get(value);
  if (key === undefined) {
    key = { _name: isFunction(value) ? functionName(value) : nextNumberedName(className(value)) };
    objectKeys.set(value, key);
  }
  return key;
}

/** Like `keyFor`, but never creates a key. An object that has no key yet is returned as it is. */
export const existingKey = (value: unknown): unknown => objectKeys.get(value as object) ?? value;

/** Compares two keys as a `Map` does: `NaN` equals `NaN`, and `0` equals `-0`. */
export const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

/**
 * Cuts a long string. The characters are joined into a new string, because a plain slice would keep
 * the whole original in memory.
 */
export const truncate = (text: string): string =>
  text.length > MAX_TEXT_LENGTH
    ? [...text.slice(0, MAX_TEXT_LENGTH).split(''), '…'].join('')
    : text;

/** Returns the name for a result of `keyFor`. A string id is put in quotes. */
export function nameOfKey(key: unknown): string {
  if (isObject(key)) return (key as ObjectKey)._name;
  return typeof key === 'string' ? `"${truncate(key)}"` : String(key);
}

/** Names any value, such as `Knight#2`, `onHit` or `"player"`. */
export const nameOf = (value: unknown): string => nameOfKey(keyFor(value));

/** Names a handler together with its individual owner, such as `Knight#2.onHit`. */
export const nameOfCall = (owner: unknown, handler: Function): string =>
  owner === undefined ? nameOf(handler) : `${nameOf(owner)}.${nameOf(handler)}`;

/** The label of a listener whose source has no event names. */
const SIGNAL_LABEL = '(signal)';

/** Returns the name of a listener's event, the kind of a tween, or the value of a factor. */
export function labelOf(info: Pick<RowInfo, '_kind' | '_name'>): string | undefined {
  if (info._name !== undefined) return truncate(String(info._name));
  return info._kind === 'listener' ? SIGNAL_LABEL : undefined;
}

/** Names the event of a listener in a sentence, such as `"resize"` or `a signal`. */
export const nameOfLabel = (label: string | undefined): string =>
  label === SIGNAL_LABEL ? 'a signal' : `"${label}"`;

const KINDS_WITHOUT_HANDLER: readonly RowInfo['_kind'][] = ['tween', 'wait', 'pause', 'factor'];

/** Whether a row runs a function of the user's. A tween runs one only if a script waits for it. */
export const hasHandler = (info: RowInfo): boolean =>
  info._isAwaited || !KINDS_WITHOUT_HANDLER.includes(info._kind);

/** Names an event class. An `onAny` subscription has no class, and gets `(any)`. */
export const nameOfType = (type: Function | undefined): string =>
  type ? eventName(type) || '(anonymous)' : '(any)';

/**
 * Names a bag after its owner and the owner's field that holds it, such as `Knight#2.mind`. An
 * entity's main bag has the entity's name alone.
 */
export function nameOfBag(bag: SubscriptionBag): string {
  const known = bagNames.get(bag);
  if (known !== undefined) return known;
  const owner = bag.owner;
  if (owner === undefined) return 'a bag with no owner';
  const field = keysOf(owner).find((key) => readOwnValue(owner as object, key) === bag);
  // Do not cache this name, because the bag may be about to be assigned to a field.
  if (field === undefined) return nameOf(owner);
  const name = field === 'subscriptions' ? nameOf(owner) : `${nameOf(owner)}.${field}`;
  bagNames.set(bag, name);
  return name;
}

/**
 * Returns an owner's class. The profiler keeps the class so that it need not keep the owner. This
 * runs for each handler call, so it uses a plain property read.
 */
export function classOf(owner: unknown): Function | undefined {
  const constructor: unknown = (owner as object | undefined)?.constructor;
  return isFunction(constructor) ? constructor : undefined;
}

/** Names a handler together with its owner's class, such as `Knight.onHit`. */
export function qualifiedName(owner: string | undefined, method: string): string {
  const name = method.replace(/^bound /, '') || '(anonymous)';
  return owner ? `${owner}.${name}` : name;
}
