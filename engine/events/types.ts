/** A class whose instances are events of type `E`. Abstract classes count. */
export type EventClass<E extends object = object> = abstract new (...args: never) => E;

/** The events of a class, or of a union of classes. */
export type EventOf<Type> = Type extends abstract new (...args: never) => infer E ? E : never;

/** Any object but a class, so that `emit(Damaged)` without `new` does not compile. */
export type EventInstance = object & { readonly prototype?: never };

/** What an event's `target` field can hold, or `never` if it has none. */
export type TargetOf<E> = NonNullable<E['target' & keyof E]>;

// Not one signature that returns `unknown`: the compiler would then work out the handler's result,
// and refuse `const heard = bus.on(Tick, () => heard.dispose())` as circular.
/** A function that hears events of type `E`, with `this` set to `Owner`. It may be async. */
export type Handler<E, Owner = undefined> =
  ((this: Owner, event: E) => void) | ((this: Owner, event: E) => Promise<unknown>);
