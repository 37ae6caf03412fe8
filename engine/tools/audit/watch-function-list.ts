import { Activity } from './activity.js';
import type { Kind } from './kinds.js';
import type { Monitor } from './monitor.js';

/** A source that keeps each callback once, in an array: GSAP's ticker, or an emitter of three.js. */
export interface FunctionList {
  readonly _kind: Kind;
  /** The method that adds a callback, and the other methods that take one. */
  readonly _add: string;
  readonly _others: readonly string[];
  /** The position of the callback among the arguments. An event's name comes before it. */
  readonly _position: 0 | 1;
  _listOf(source: object, name: unknown): Function[] | undefined;
}

/** Puts a wrapper in the array in place of each of the user's callbacks. */
export function watchFunctionList(monitor: Monitor, holder: object, shape: FunctionList): void {
  const { _patches: patches, _sites: sites } = monitor;
  const originals = new WeakMap<Function, Function>();
  const listOf = (source: object, args: unknown[]): Function[] =>
    shape._listOf(source, args[0]) ?? [];
  // A method of GSAP's ticker may be called with no `this`.
  const sourceOf = (self: object): object => (shape._position === 0 ? holder : self);

  function callWithWrapper(method: Function, self: object, args: unknown[]): unknown {
    const callback = args[shape._position];
    const wrapper = listOf(sourceOf(self), args).find((each) => originals.get(each) === callback);
    if (!callback || !wrapper) return method.apply(self, args);
    const result: unknown = method.apply(
      self,
      args.map((each) => (each === callback ? wrapper : each)),
    );
    return result === wrapper ? callback : result;
  }

  function wrap(
    source: object,
    name: unknown,
    list: Function[],
    callback: Function,
    frame: string,
  ): void {
    const activity = new Activity(shape._kind, frame, () => list.includes(wrapper));
    function wrapper(this: unknown, ...args: unknown[]): unknown {
      return monitor._call(activity, undefined, callback, this, args);
    }
    originals.set(wrapper, callback);
    list[list.indexOf(callback)] = wrapper;
    activity._unwrap = () => {
      if (activity._isRunning()) list[list.indexOf(wrapper)] = callback;
    };
    monitor._addCallback(activity, { _source: source, _callback: callback, _name: name });
  }

  for (const name of shape._others) patches._wrap(holder, name, callWithWrapper);
  patches._wrapTraced(holder, shape._add, (method, self: object, args, trace) => {
    const result = callWithWrapper(method, self, args);
    const callback = args[shape._position];
    const list = listOf(sourceOf(self), args);
    const frame =
      typeof callback === 'function' && list.includes(callback) && sites._userFrame(trace);
    if (frame) wrap(sourceOf(self), args[shape._position - 1], list, callback, frame);
    return result;
  });
}
