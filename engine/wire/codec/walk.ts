import { isObject } from '../../core/internal/checks.js';
import type { Refs } from './types.js';
import { messageOf, quote } from './words.js';

export const MAX_NESTING = 64;
export const MAX_VALUES = 1_000_000;
export const MAX_DIGITS = 1000;

/** The ids that entities had when an event was first encoded. */
export type Ids = Map<object, unknown>;

/** An id that stands for no entity: not yet, or no longer. */
export class MissingEntity extends TypeError {}

/** Whether an object was made by `{}`, in this realm or another. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return true;
  return prototype !== null && Object.hasOwn(prototype, 'isPrototypeOf');
}

export const isId = (id: unknown): id is string | number =>
  typeof id === 'string' || Number.isFinite(id);

const pathStep = (key: unknown): string =>
  typeof key === 'string' && /^[\w$]{1,60}$/.test(key) ? `.${key}` : `[${quote(key)}]`;

export function pathOf(name: string, keys: readonly unknown[]): string {
  return name + keys.slice(0, 8).map(pathStep).join('') + (keys.length > 8 ? '…' : '');
}

/** One pass over an event's values. It knows where it is, and keeps to the limits. */
export class Walk {
  readonly _refs: Refs | undefined;
  readonly #verb: string;
  readonly #name: string;
  readonly #ids: Ids | undefined;
  readonly #keys: (string | number)[] = [];
  #values = 0;

  constructor(verb: 'encode' | 'decode', name: string, refs?: Refs, ids?: Ids) {
    this.#verb = verb;
    this.#name = name;
    this._refs = refs;
    this.#ids = ids;
  }

  /** Converts the value under a key. */
  _into(
    key: string | number,
    value: unknown,
    convert: (walk: Walk, value: unknown) => unknown,
  ): unknown {
    if (this.#keys.push(key) > MAX_NESTING) {
      this._refuse(`it contains itself, or is nested more than ${MAX_NESTING} deep`);
    }
    if (++this.#values > MAX_VALUES) this._refuse('there are more than 1,000,000 values');
    const converted = convert(this, value);
    this.#keys.pop();
    return converted;
  }

  _idOf(object: object): unknown {
    const refs = this._refs;
    const id = this.#ids?.get(object) ?? (refs && this._ask('"toId"', () => refs.toId(object)));
    this.#ids?.set(object, id);
    return id;
  }

  /** Runs the user's code, whose own errors would name no class or field. */
  _ask<Answer>(whom: string, ask: () => Answer): Answer {
    try {
      return ask();
    } catch (cause) {
      throw new TypeError(this.#wordsFor(`${whom} threw (${messageOf(cause)})`), { cause });
    }
  }

  _refuseField(key: string): never {
    this.#keys.push(key);
    this._refuse('a field may not replace a prototype, a constructor, a method or an accessor');
  }

  _refuse(why: string, Kind: new (message: string) => Error = TypeError): never {
    throw new Kind(this.#wordsFor(why));
  }

  #wordsFor(why: string): string {
    return `Knell cannot ${this.#verb} ${pathOf(this.#name, this.#keys)}: ${why}.`;
  }
}
