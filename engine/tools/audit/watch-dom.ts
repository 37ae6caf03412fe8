/** Watches the listeners of `window`, `document` and every canvas. */
import { Activity } from './activity.js';
import { KINDS } from './kinds.js';
import type { Monitor } from './monitor.js';
import { WeakList } from './weak-list.js';

type Options = boolean | AddEventListenerOptions | null | undefined;
type Args = [type: string, listener: EventListenerOrEventListenerObject | null, options?: Options];

/**
 * A listener that was added as a wrapper. A library's listeners get one too. The DOM cannot replace
 * a listener in place, so the order survives `dispose` only if all of them are added again.
 */
interface Registration {
  readonly _target: EventTarget;
  readonly _type: string;
  readonly _listener: EventListenerOrEventListenerObject;
  readonly _options: AddEventListenerOptions;
  readonly _wrapper: EventListener;
  _isRemoved: boolean;
}

const isCapture = (options: Options): boolean =>
  !!(typeof options === 'object' ? options?.capture : options);

const isAdded = (each: Registration): boolean => !each._isRemoved && !each._options.signal?.aborted;

/** Returns the function that puts the original listeners back. Call it after removing the patches. */
export function watchDom(monitor: Monitor): () => void {
  const { _patches: patches, _sites: sites } = monitor;
  const all = new WeakList<Registration>();
  /** Only its wrapper keeps a registration alive, so a shared listener keeps no canvas alive. */
  const byListener = new WeakMap<object, WeakList<Registration>>();

  const find = (target: EventTarget, [type, listener, options]: Args): Registration | undefined =>
    byListener
      .get(listener!)
      ?._items()
      .find(
        (each) =>
          isAdded(each) &&
          each._target === target &&
          each._type === type &&
          isCapture(each._options) === isCapture(options),
      );

  function register(target: EventTarget, args: Args, frame: string | undefined): Registration {
    const [type, , options] = args;
    const listener = args[1]!;
    const activity = frame && new Activity(KINDS._domListener, frame, () => isAdded(registration));
    const registration: Registration = {
      _target: target,
      _type: type,
      _listener: listener,
      _options: typeof options === 'object' ? { ...options } : { capture: !!options },
      _isRemoved: false,
      _wrapper(this: unknown, ...event) {
        if (registration._options.once) registration._isRemoved = true;
        const [fn, self] =
          typeof listener === 'function' ? [listener, this] : [listener.handleEvent, listener];
        return (
          activity ? monitor._call(activity, listener, fn, self, event) : fn.apply(self, event)
        ) as void;
      },
    };
    const ref = new WeakRef(registration);
    const registrations = byListener.get(listener) ?? new WeakList();
    byListener.set(listener, registrations);
    registrations._add(ref);
    all._add(ref);
    if (activity) {
      activity._isOnce = !!registration._options.once;
      monitor._addCallback(activity, {
        _source: target,
        _callback: listener,
        _context: listener,
        _name: type,
      });
    }
    return registration;
  }

  const holders = [globalThis, globalThis.document, globalThis.HTMLCanvasElement?.prototype];
  for (const holder of holders.filter((each) => each && 'addEventListener' in each)) {
    // A call of the global function has no `this`.
    patches._wrapTraced(
      holder,
      'addEventListener',
      (add, self: EventTarget | undefined, args: Args, trace) => {
        const [type, listener, ...options] = args;
        const target = self ?? globalThis;
        if (Object(listener) !== listener) return add.apply(self, args);
        const known = find(target, args);
        // The DOM ignores a second call with the same listener. The first may be older than the audit.
        if (!known) target.removeEventListener(type, listener, isCapture(args[2]));
        const { _wrapper: wrapper } = known ?? register(target, args, sites._userFrame(trace));
        return add.call(self, type, wrapper, ...options);
      },
    );
    patches._wrap(
      holder,
      'removeEventListener',
      (remove, self: EventTarget | undefined, args: Args) => {
        const known = find(self ?? globalThis, args);
        if (!known) return remove.apply(self, args);
        known._isRemoved = true;
        return remove.call(self, args[0], known._wrapper, args[2]);
      },
    );
  }

  return () => {
    for (const each of all._items().filter(isAdded)) {
      each._target.removeEventListener(each._type, each._wrapper, each._options);
      each._target.addEventListener(each._type, each._listener, each._options);
    }
  };
}
