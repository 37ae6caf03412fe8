import { isObject } from '../../core/internal/checks.js';
import type { Refs } from './types.js';
import { messageOf, quote } from './error-messages.js';

export const MAX_NESTING = 64;
export const MAX_VALUES = 1_000_000;
export const MAX_DIGITS = 1000;

/** The ids that entities had when an event was first encoded. */
export type EntityIds = Map<object, unknown>;

/** An id that stands for no entity: not yet, or no longer. */
export class MissingEntityError extends TypeError {}

/** Whether an object was made by `{}`, in this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype) return true;
  return prototype !== null && Object.hasOwn(prototype, 'isPrototypeOf');
}

export const isId = (id: unknown): id is string | number =>
  typeof id === 'string' || Number.isFinite(id);

const formatKey = (key: unknown): string =>
  typeof key === 'string' && /^[\w$]{1,60}$/.test(key) ? `.${key}` : `[${quote(key)}]`;

export function formatPath(name: string, keys: readonly unknown[]): string {
  return name + keys.slice(0, 8).map(formatKey).join('') + (keys.length > 8 ? '…' : '');
}

/** One pass over an event's values. It knows where it is, and keeps to the limits. */
export class Traversal {
  readonly _refs: Refs | undefined;
  readonly #operation: string;
  readonly #rootName: string;
  readonly #ids: EntityIds | undefined;
  readonly #path: (string | number)[] = [];
  #valueCount = 0;

  constructor(operation: 'encode' | 'decode', name: string, refs?: Refs, ids?: EntityIds) {
    this.#operation = operation;
    this.#rootName = name;
    this._refs = refs;
    this.#ids = ids;
  }

  /** Converts the value under a key. */
  _visit(
    key: string | number,
    value: unknown,
    convert: (traversal: Traversal, value: unknown) => unknown,
  ): unknown {
    if (this.#path.push(key) > MAX_NESTING) {
      this._fail(`it contains itself, or is nested more than ${MAX_NESTING} deep`);
    }
    if (++this.#valueCount > MAX_VALUES) this._fail('there are more than 1,000,000 values');
    const converted = convert(this, value);
    this.#path.pop();
    return converted;
  }

  _idOf(object: object): unknown {
    const refs = this._refs;
    const id =
      this.#ids?.get(object) ?? (refs && this._callUserCode('"toId"', () => refs.toId(object)));
    this.#ids?.set(object, id);
    return id;
  }

  /** Runs the user's code, whose own errors would name no class or field. */
  _callUserCode<Result>(description: string, callback: () => Result): Result {
    try {
      return callback();
    } catch (cause) {
      throw new TypeError(this.#errorMessage(`${description} threw (${messageOf(cause)})`), {
        cause,
      });
    }
  }

  _failReservedKey(key: string): never {
    this.#path.push(key);
    this._fail('a field may not replace a prototype, a constructor, a method or an accessor');
  }

  _fail(reason: string, ErrorClass: new (message: string) => Error = TypeError): never {
    throw new ErrorClass(this.#errorMessage(reason));
  }

  #errorMessage(reason: string): string {
    return `Knell cannot ${this.#operation} ${formatPath(this.#rootName, this.#path)}: ${reason}.`;
  }
}
