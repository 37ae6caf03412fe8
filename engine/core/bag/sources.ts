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
   * source. Unless this method returns `true`, Knell replaces the old listener with a new one.
   *
   * @param source - The source.
   * @param listener - The old listener.
   * @returns Whether the source still has the listener, or `undefined` if it cannot tell.
   */
  has?(source: Source, listener: SourceListener): boolean | undefined;
}

type Methods = Record<string, Function>;

const has = (source: object, ...names: string[]): boolean =>
  names.every((name) => isFunction((source as Methods)[name]));

/** A Pixi container announces the capture phase under another name. Other emitters have none. */
const nameOn = (source: object, { name, options }: SourceListener): Name =>
  options.capture && has(source, 'removeFromParent') ? `${String(name)}capture` : name;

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

/** RxJS, and the stores of Redux, Svelte and Zustand. */
const SUBSCRIBABLE: SourceAdapter<Methods, Function | Methods> = {
  accepts: (source, name) => isSignal(source, name, 'subscribe'),
  add: (source, { callback, close }) =>
    source.subscribe!(
      has(source, 'pipe') ? { next: callback, error: close, complete: close } : callback,
    ),
  remove: (_source, _listener, token) => (isFunction(token) ? token() : token.unsubscribe!()),
  // A second subscription would deliver a store's current value again.
  has: () => true,
};

/** typed-signals, which `@pixi/ui` uses. */
const CONNECTABLE: SourceAdapter<Methods, Methods | undefined> = {
  accepts: (source, name) => isSignal(source, name, 'connect'),
  add: (source, { callback }) => source.connect!(callback),
  remove: (source, { callback }, token) =>
    has(Object(token), 'disconnect') ? token!.disconnect!() : source.disconnect!(callback),
};

/** Babylon's `Observable` removes the observer that `add` returned, and Pixi's `Ticker` the function. */
const ADDABLE: SourceAdapter<Methods> = {
  accepts: (source, name) => isSignal(source, name, 'add', 'remove'),
  add: (source, { callback }) => source.add!(callback),
  remove: (source, { callback }, token) =>
    source.remove!(isObject(token) && token !== source ? token : callback),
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
