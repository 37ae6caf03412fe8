/** The kinds of source that `listen` accepts. Knell recognizes each by its members. */

import { assertArgument, isFunction, isObject } from '../checks/arguments.js';

/** The name of a source's event. It is `undefined` for a source that has no event names. */
type Name = string | symbol | undefined;

/** One listener, as a `SourceAdapter` sees it. */
export interface SourceListener {
  /** The name of the event, or `undefined` if `listen` was given none. */
  readonly name: Name;
  /** The `capture` and `passive` that were given to `listen`. */
  readonly options: { readonly capture?: boolean; readonly passive?: boolean };
  /** The function to add to the source. */
  readonly callback: (...args: unknown[]) => void;
  /** Call this if the source will send nothing more. Pass its error, if it has failed. */
  readonly close: (...error: unknown[]) => void;
}

/** How to listen to one kind of source. `defineSource` takes one of these. */
export interface SourceAdapter<Source extends object = object, Token = unknown> {
  /**
   * Recognizes a source.
   *
   * @param source - Any object that was passed to `listen`.
   * @param name - The event name that was passed with it, if any.
   * @returns Whether this adapter can listen to it.
   */
  accepts(source: object, name: Name): boolean;
  /**
   * Adds a listener.
   *
   * @param source - A source that `accepts` recognized.
   * @param listener - The listener.
   * @returns Anything that `remove` needs.
   */
  add(source: Source, listener: SourceListener): Token;
  /**
   * Removes a listener. The source may already have lost it.
   *
   * @param source - The source.
   * @param listener - The listener.
   * @param token - What `add` returned.
   */
  remove(source: Source, listener: SourceListener, token: Token): void;
  /**
   * Called when a bag listens again with the same handler, because other code may have cleared the
   * source. If there is no answer, Knell removes the listener and adds it again.
   *
   * @param source - The source.
   * @param listener - The old listener.
   * @param token - What `add` returned.
   * @returns Whether the source still has the listener, or `undefined` if that cannot be told.
   */
  has?(source: Source, listener: SourceListener, token: Token): boolean | undefined;
}

type Methods = Record<string, Function>;

const has = (source: object, ...names: string[]): boolean =>
  names.every((name) => isFunction((source as Methods)[name]));

/** The events of a Pixi container that have a capture phase. */
const CAPTURED = /^(click|tap|wheel|(mouse|pointer|right|touch)(?!.*capture).+)$/;

/** A Pixi container announces the capture phase under another name. Other emitters have none. */
const nameOn = (source: object, { name, options }: SourceListener): Name =>
  options.capture && typeof name === 'string' && has(source, 'removeFromParent')
    ? name.replace(CAPTURED, '$&capture')
    : name;

const EMITTER: SourceAdapter<Methods> = {
  accepts: (source, name) => name !== undefined && has(source, 'on', 'off'),
  add: (source, listener) => void source.on!(nameOn(source, listener), listener.callback),
  remove: (source, listener) => source.off!(nameOn(source, listener), listener.callback),
  has(source, listener) {
    const name = nameOn(source, listener);
    // The second form is that of mitt.
    const listeners: unknown = has(source, 'listeners')
      ? source.listeners!(name)
      : (source.all as unknown as Map<Name, unknown> | undefined)?.get?.(name);
    return Array.isArray(listeners) ? listeners.includes(listener.callback) : undefined;
  },
};

const EVENT_TARGET: SourceAdapter<Methods> = {
  accepts: (source, name) =>
    name !== undefined && has(source, 'addEventListener', 'removeEventListener'),
  add: (source, { name, callback, options }) =>
    void source.addEventListener!(name, callback, options),
  remove: (source, { name, callback, options }) =>
    source.removeEventListener!(name, callback, options),
  // The DOM and three.js ignore a listener that they already have, which keeps its place.
  has: (source, listener) => (EVENT_TARGET.add(source, listener), true),
};

/** An emitter needs a name, even if it has the methods of a signal too, as a Phaser group does. */
const isSignal = (source: object, name: Name, ...methods: string[]): boolean =>
  name === undefined &&
  has(source, ...methods) &&
  !has(source, 'on', 'off') &&
  !has(source, 'addEventListener');

/** A source may return a function that removes the listener, or an object, or nothing. */
function removeWith(method: string, source: Methods, callback: Function, token: unknown): void {
  if (isFunction(token)) token();
  else if (has(Object(token), method)) (token as Methods)[method]!();
  else source[method]!(callback);
}

/** RxJS, which has `pipe`, and stores. */
const SUBSCRIBABLE: SourceAdapter<Methods> = {
  accepts: (source, name) => isSignal(source, name, 'subscribe'),
  add: (source, { callback, close }) =>
    source.subscribe!(
      has(source, 'pipe') ? { next: callback, error: close, complete: close } : callback,
    ),
  remove: (source, { callback }, token) => removeWith('unsubscribe', source, callback, token),
  // RxJS reports its end, and a second subscription would repeat the work of a cold observable.
  has: (source) => has(source, 'pipe') || undefined,
};

/** typed-signals, which `@pixi/ui` uses. */
const CONNECTABLE: SourceAdapter<Methods> = {
  accepts: (source, name) => isSignal(source, name, 'connect'),
  add: (source, { callback }) => source.connect!(callback),
  remove: (source, { callback }, token) => removeWith('disconnect', source, callback, token),
};

/** Babylon's `Observable` removes the observer that `add` returned, and Pixi's `Ticker` the function. */
const ADDABLE: SourceAdapter<Methods & { count?: unknown; observers?: unknown }> = {
  accepts: (source, name) => isSignal(source, name, 'add', 'remove'),
  add: (source, { callback }) => source.add!(callback),
  remove(source, { callback }, token) {
    // A destroyed `Ticker` has a count of 0, and its `remove` throws.
    if (source.count !== 0) source.remove!(isObject(token) && token !== source ? token : callback);
  },
  has: ({ observers }, _listener, token) =>
    Array.isArray(observers) ? observers.includes(token) : undefined,
};

/** @internal The adapters, in the order in which they are tried. `defineSource` adds to the front. */
export const sourceAdapters: SourceAdapter[] = [
  EMITTER,
  EVENT_TARGET,
  SUBSCRIBABLE,
  CONNECTABLE,
  ADDABLE,
];

/** @internal Returns the adapter for a source, or `undefined` for any other value. */
export const findSourceAdapter = (source: unknown, name: Name): SourceAdapter | undefined =>
  Object(source) === source
    ? sourceAdapters.find((adapter) => adapter.accepts(source as object, name))
    : undefined;

/** @internal Returns the adapter for a source. Throws a `TypeError` if there is none. */
export function sourceAdapterFor(source: unknown, name: Name): SourceAdapter {
  const adapter = findSourceAdapter(source, name);
  assertArgument(
    adapter,
    name === undefined
      ? 'an emitter and an event name, or a signal with connect, subscribe, or add and remove'
      : 'an emitter with on and off, or with addEventListener and removeEventListener',
    source,
  );
  return adapter;
}

/** @internal */
export function assertEventName(name: unknown): asserts name is string | symbol {
  assertArgument(typeof name === 'string' || typeof name === 'symbol', 'an event name', name);
}
