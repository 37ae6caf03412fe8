/** A class whose instances are events of type `E`. Abstract classes count. */
export type EventClass<E extends object = object> = abstract new (...args: never) => E;

// `prototype` is optional so that only a type that declares it will match, as a class does. If the
// property were required, every function would match.
/** Any class of events, including one whose constructor is private. */
export type AnyEventClass = EventClass | { readonly prototype?: object };

/** The type of the events of a class, or of a union of classes. */
export type EventOf<Type> = Type extends abstract new (...args: never) => infer E
  ? E
  : Type extends { readonly prototype: infer E }
    ? E
    : never;

/** Any object that is not a class, so that `emit(Damaged)` without `new` does not compile. */
export type EventInstance = object & { readonly prototype?: never };

/** What an event can target: an object or an id. */
export type Target = object | string | number | bigint | symbol;

/** What an event's `target` field can hold. */
export type TargetOf<E> = NonNullable<E['target' & keyof E]>;

/**
 * The type that the owner must have for `onSelf`. If the event has no target, it is a type whose
 * field name explains the compiler's error.
 */
export type SelfOf<E> =
  TargetOf<E> | ('target' extends keyof E ? never : { thisEventHasNoTargetField: never });

// With a single signature that returns `unknown`, the compiler would infer the handler's result,
// and would then refuse `const handle = bus.on(Tick, () => handle.dispose())` as circular.
/** A function that receives events of type `E`, with `this` set to `Owner`. It may be async. */
export type Handler<E, Owner = undefined> =
  ((this: Owner, event: E) => void) | ((this: Owner, event: E) => Promise<unknown>);
