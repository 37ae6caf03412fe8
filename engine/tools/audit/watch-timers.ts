import { Activity } from './activity.js';
import { KINDS } from './kinds.js';
import type { Monitor } from './monitor.js';

/** Whether a callback is the `resolve` of a promise, or a function that calls it. */
const isResolver = (callback: Function): boolean =>
  callback.name === '' &&
  /\bresolve\(|\[native code\]/.test(Function.prototype.toString.call(callback));

/** Watches the callbacks of `setTimeout` and `setInterval`. */
export function watchTimers(monitor: Monitor): void {
  const { _patches: patches, _sites: sites } = monitor;
  /** The ids of the running intervals. Node's id is an object that converts to a number. */
  const intervals = new Set<number>();

  for (const [name, kind] of [
    ['setTimeout', KINDS._timeout],
    ['setInterval', KINDS._interval],
  ] as const) {
    patches._wrapTraced(globalThis, name, (start, self, args, trace) => {
      const [callback, ...rest] = args;
      const frame = typeof callback === 'function' && sites._userFrame(trace);
      if (!frame) return start.apply(self, args);
      const activity = new Activity(kind, frame, () => intervals.has(Number(id)));
      function wrapper(this: unknown, ...values: unknown[]): unknown {
        if (isResolver(callback as Function)) void monitor._examineResumedCode(activity);
        return monitor._call(activity, undefined, callback as Function, this, values);
      }
      const id: unknown = start.call(self, wrapper, ...rest);
      if (kind === KINDS._interval) intervals.add(Number(id));
      monitor._addCallback(activity, { _source: globalThis, _callback: callback });
      return id;
    });
  }
  // Each of these clears both kinds of timer.
  for (const name of ['clearTimeout', 'clearInterval']) {
    patches._wrap(globalThis, name, (clear, self, args) => {
      intervals.delete(Number(args[0]));
      return clear.apply(self, args);
    });
  }
}
