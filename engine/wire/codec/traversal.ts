import { isObject } from '../../core/internal/checks.js';
import type { Refs } from './types.js';
import { messageOf, quote } from './error-messages.js';
import type { ValueRegistry } from './value-registry.js';

export const MAX_NESTING = 64;
export const MAX_VALUES = 1_000_000;
export const MAX_DIGITS = 1000;

/** Says how objects that are not plain data are converted. */
export interface CodecContext {
  readonly _refs?: Refs | undefined;
  readonly _values: ValueRegistry;
  /** If `true`, decoding only checks the data. It calls no user code, and returns placeholders. */
  readonly _isPrecheck?: boolean;
}

/** Caches the results of `toId`, so that an event that is encoded twice gets the same ids. */
export type EntityIds = Map<object, unknown>;

/** Thrown when `fromId` finds no entity. The entity may not exist yet, or may have been removed. */
export class MissingEntityError extends TypeError {}

/**
 * Whether a value is a plain object, as created by `{}` in this realm or another, such as an
 * iframe.
 */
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

/** Formats the path of a field for an error message, for example `Hit.targets[0]`. */
export function formatPath(name: string, keys: readonly unknown[]): string {
  return name + keys.slice(0, 8).map(formatKey).join('') + (keys.length > 8 ? '…' : '');
}

type Converter = (traversal: Traversal, value: unknown) => unknown;

/**
 * The state of one recursive pass that encodes or decodes an event. It enforces the limits on depth
 * and size, and it tracks the path of the current field for error messages.
 */
export class Traversal {
  readonly _context: CodecContext;
  readonly #operation: string;
  readonly #rootName: string;
  readonly #ids: EntityIds | undefined;
  readonly #path: (string | number)[] = [];
  #depth = 0;
  #valueCount = 0;

  constructor(
    operation: 'encode' | 'decode',
    name: string,
    context: CodecContext,
    ids?: EntityIds,
  ) {
    this.#operation = operation;
    this.#rootName = name;
    this._context = context;
    this.#ids = ids;
  }

  /** Calls `convert` on the value of a field or an array item, with its key added to the path. */
  _visit(key: string | number, value: unknown, convert: Converter): unknown {
    this.#path.push(key);
    const converted = this._descend(value, convert);
    this.#path.pop();
    return converted;
  }

  /** Calls `convert` on a nested value, which counts toward the limits on depth and size. */
  _descend(value: unknown, convert: Converter): unknown {
    if (++this.#depth > MAX_NESTING) {
      this._fail(`it contains itself, or is nested more than ${MAX_NESTING} deep`);
    }
    if (++this.#valueCount > MAX_VALUES) this._fail('there are more than 1,000,000 values');
    const converted = convert(this, value);
    this.#depth--;
    return converted;
  }

  /** Returns the result of the user's `toId` for this object. The result is not validated. */
  _idOf(object: object): unknown {
    const refs = this._context._refs;
    const id =
      this.#ids?.get(object) ?? (refs && this._callUserCode('"toId"', () => refs.toId(object)));
    this.#ids?.set(object, id);
    return id;
  }

  /**
   * Calls one of the user's functions. If it throws, the error is wrapped in one that names the
   * field.
   */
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

  /** Throws an error that contains the path of the current field and the reason. */
  _fail(reason: string, ErrorClass: new (message: string) => Error = TypeError): never {
    throw new ErrorClass(this.#errorMessage(reason));
  }

  #errorMessage(reason: string): string {
    return `Knell cannot ${this.#operation} ${formatPath(this.#rootName, this.#path)}: ${reason}.`;
  }
}
