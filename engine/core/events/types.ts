/** A class whose instances are events of type `E`. Abstract classes count. */
export type EventClass<E extends object = object> = abstract new (...args: never) => E;

// `prototype` is optional so that the compiler asks for it to be declared, as it is on a class.
// Were it required, every function would pass.
/** A class of events, also one whose constructor is private. */
export type AnyEventClass = EventClass | { readonly prototype?: object };

/** The events of a class, or of a union of classes. */
export type EventOf<Type> = Type extends abstract new (...args: never) => infer E
  ? E
  : Type extends { readonly prototype: infer E }
    ? E
    : never;

/** Any object but a class, so that `emit(Damaged)` without `new` does not compile. */
export type EventInstance = object & { readonly prototype?: never };

/** Whom an event can be about: an object or an id. */
export type Target = object | string | number | bigint | symbol;

/** What an event's `target` field can hold. */
export type TargetOf<E> = NonNullable<E['target' & keyof E]>;

/** What the owner of an `onSelf` must be. If the event has no target, words for the compiler's error. */
export type SelfOf<E> =
  TargetOf<E> | ('target' extends keyof E ? never : { thisEventHasNoTargetField: never });

// Not one signature that returns `unknown`: the compiler would then work out the handler's result,
// and refuse `const heard = bus.on(Tick, () => heard.dispose())` as circular.
/** A function that hears events of type `E`, with `this` set to `Owner`. It may be async. */
export type Handler<E, Owner = undefined> =
  ((this: Owner, event: E) => void) | ((this: Owner, event: E) => Promise<unknown>);
