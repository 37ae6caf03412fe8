/** Watches the listeners of eventemitter3, which Pixi and Phaser use for all their events. */
import { isObject } from '../../core/internal/checks.js';
import { Activity } from './activity.js';
import { KINDS } from './kinds.js';
import type { Monitor } from './monitor.js';
import { baseWith } from './patches.js';

/** The emitter's own record of one listener. */
interface Slot {
  fn: Function;
  readonly context: unknown;
  readonly once: boolean;
}

type Name = string | symbol;

/** Phaser emits these in every frame. */
const UPDATE_EVENTS = /^((pre|post)?(update|step|render)|worldstep)$/;

/** The listeners of these events clean up, so they are meant to run for something that has ended. */
const ENDING_EVENTS = /^(destroy|destroyed|shutdown|removed|removedfromscene|childRemoved)$/;

function slotsOf(emitter: object, name: Name): Slot[] {
  const slots = (Reflect.get(emitter, '_events') as Record<Name, Slot | Slot[] | undefined>)[name];
  return Array.isArray(slots) ? slots : slots ? [slots] : [];
}

/** Watches every emitter that has the same base class as `example`. */
export function watchEmitters(monitor: Monitor, example: object): void {
  const { _patches: patches, _sites: sites } = monitor;
  const prototype = baseWith(example, 'listenerCount');
  if (!patches._claim(prototype, 'listeners')) return;
  const originals = new WeakMap<Function, Function>();
  const wrappedContexts = new WeakSet<object>();
  const originalOf = (fn: Function): Function => originals.get(fn) ?? fn;

  function watch(emitter: object, name: Name, slot: Slot, frame: string): void {
    const { fn: callback, context } = slot;
    const kind = UPDATE_EVENTS.test(String(name)) ? KINDS._updateListener : KINDS._listener;
    const activity = new Activity(kind, frame, () => slotsOf(emitter, name).includes(slot));
    const owner = context === emitter ? undefined : context;
    const isCleanup = ENDING_EVENTS.test(String(name));
    wrappedContexts.add(Object(context));
    activity._isOnce = slot.once;
    activity._unwrap = () => void (slot.fn = callback);
    function wrapper(this: unknown, ...args: unknown[]): unknown {
      if (isCleanup) return callback.apply(this, args);
      return monitor._call(activity, owner, callback, this, args);
    }
    originals.set((slot.fn = wrapper), callback);
    monitor._addCallback(activity, {
      _source: emitter,
      _callback: callback,
      _context: context,
      _name: name,
    });
  }

  for (const method of ['on', 'once', 'addListener']) {
    patches._wrapTraced(prototype, method, (add, emitter: object, args: [Name], trace) => {
      const result: unknown = add.apply(emitter, args);
      const frame = sites._userFrame(trace);
      if (frame) watch(emitter, args[0], slotsOf(emitter, args[0]).at(-1)!, frame);
      return result;
    });
  }
  for (const method of ['off', 'removeListener']) {
    // The emitter decides what to remove, while the slots hold the user's own function.
    patches._wrap(
      prototype,
      method,
      (remove, emitter: object, args: [Name, Function, unknown?]) => {
        const [name, fn, context, ...rest] = args;
        // One event may have thousands of listeners, so they are searched only if one may be wrapped.
        if (isObject(context) && !wrappedContexts.has(context)) return remove.apply(emitter, args);
        const callback = originalOf(fn);
        const wrappers = new Map<Slot, Function>();
        for (const slot of slotsOf(emitter, name)) {
          if ((context && slot.context !== context) || originalOf(slot.fn) !== callback) continue;
          wrappers.set(slot, slot.fn);
          slot.fn = callback;
        }
        const result: unknown = remove.call(emitter, name, callback, context, ...rest);
        for (const [slot, wrapper] of wrappers) slot.fn = wrapper;
        return result;
      },
    );
  }
  patches._wrap(prototype, 'listeners', (list, emitter, args) =>
    (list.apply(emitter, args) as Function[]).map(originalOf),
  );
}
