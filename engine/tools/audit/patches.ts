import { isFunction, isObject } from '../../core/internal/checks.js';
import { className } from '../shared/names.js';
import { readOwnValue } from '../shared/safe-read.js';
import { Quota } from './quota.js';
import { WeakList } from './weak-list.js';

/** Runs in place of a method. It must call `method` itself. */
export type Around<Self, Args> = (method: Function, self: Self, args: Args) => unknown;

/**
 * Like `Around`. The second frame of `trace` is the code that called the method. A call that is not
 * in the sample has no trace.
 */
export type TracedAround<Self, Args> = (
  method: Function,
  self: Self,
  args: Args,
  trace: Error | undefined,
) => unknown;

/** Two functions with the same name and the same length of source are taken to be the same code. */
export const codeOf = (callback: Function): string =>
  `${callback.name} ${Function.prototype.toString.call(callback).length}`;

/** Guesses which calls come from one line, without a trace: by their callback or their target. */
function kindOfCall(args: readonly unknown[]): string {
  const first = Object(args[0]) as object;
  const subject =
    args.find(isFunction) ?? readOwnValue(first, 'callback') ?? readOwnValue(first, 'targets');
  if (isFunction(subject)) return codeOf(subject);
  return className(isObject(subject) ? subject : first);
}

/** One replaced method. Only its wrapper keeps it alive, so it does not outlive its object. */
class Patch {
  _isActive = true;
  readonly #object: object;
  readonly #name: string;
  readonly #descriptor: PropertyDescriptor | undefined;
  readonly #ownMethod: Function | undefined;
  #wrapper: Function | undefined;

  constructor(object: object, name: string) {
    this.#object = object;
    this.#name = name;
    this.#descriptor = Object.getOwnPropertyDescriptor(object, name);
    this.#ownMethod = this.#descriptor && (Reflect.get(object, name) as Function);
  }

  /** An inherited method is read on each call, because another library may wrap it later. */
  get _method(): Function {
    return this.#ownMethod ?? Reflect.get(Object.getPrototypeOf(this.#object), this.#name);
  }

  _install(wrapper: Function): void {
    // The wrapper inherits the method's own properties, such as Node's promisified `setTimeout`.
    this.#wrapper = Object.setPrototypeOf(wrapper, this._method);
    Object.defineProperty(this.#object, this.#name, {
      value: wrapper,
      writable: true,
      configurable: true,
      enumerable: this.#descriptor?.enumerable ?? false,
    });
  }

  /** If other code has wrapped the wrapper, the wrapper stays and only passes calls on. */
  _remove(): void {
    this._isActive = false;
    if (Reflect.get(this.#object, this.#name) !== this.#wrapper) return;
    if (this.#descriptor) Object.defineProperty(this.#object, this.#name, this.#descriptor);
    else Reflect.deleteProperty(this.#object, this.#name);
  }
}

/** Replaces methods of the engine and the browser, and puts them back. */
export class Patches {
  readonly #all = new WeakList<Patch>();
  /** A trace takes about ten microseconds. */
  readonly _traceQuota = new Quota();
  readonly #claims = new WeakMap<object, Set<string>>();

  /** Returns `true` only the first time for an object and a purpose, so that it is wrapped once. */
  _claim(object: object, purpose: string): boolean {
    const purposes = this.#claims.get(object) ?? new Set();
    if (purposes.has(purpose)) return false;
    this.#claims.set(object, purposes.add(purpose));
    return true;
  }

  _wrap<Self, Args extends unknown[]>(
    object: object,
    name: string,
    around: Around<Self, Args>,
  ): void {
    const patch = this.#create(object, name);
    patch._install(function (this: Self, ...args: Args) {
      return patch._isActive ? around(patch._method, this, args) : patch._method.apply(this, args);
    });
  }

  /** Wraps a method that starts something, and captures the line that calls it. */
  _wrapTraced<Self, Args extends unknown[]>(
    object: object,
    name: string,
    around: TracedAround<Self, Args>,
  ): void {
    const patch = this.#create(object, name);
    const quota = this._traceQuota;
    patch._install(function (this: Self, ...args: Args) {
      if (!patch._isActive) return patch._method.apply(this, args);
      if (!quota._take(name + kindOfCall(args)))
        return around(patch._method, this, args, undefined);
      // A trace costs time for each frame, and only two frames are needed.
      const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
      Reflect.set(Error, 'stackTraceLimit', 2);
      const trace = new Error();
      Reflect.set(Error, 'stackTraceLimit', limit);
      return around(patch._method, this, args, trace);
    });
  }

  _removeAll(): void {
    for (const patch of this.#all._items().reverse()) patch._remove();
  }

  #create(object: object, name: string): Patch {
    const patch = new Patch(object, name);
    this.#all._add(new WeakRef(patch));
    return patch;
  }
}

/** Returns the last object in a prototype chain that has a method, which is its base class. */
export function baseWith(object: object, name: string): object {
  const prototype = Object.getPrototypeOf(object) as object;
  return name in prototype ? baseWith(prototype, name) : object;
}
