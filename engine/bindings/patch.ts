/** Replaces the methods of another library for a while. */

export type Method<Self> = (this: Self, ...args: unknown[]) => unknown;

/** For each wrapper that is no longer needed, the function that puts back what it replaced. */
const unneeded = new WeakMap<object, () => void>();

/**
 * Wraps a method, and returns the function that undoes this. If other code has wrapped the method
 * again by then, the wrapper stays in place until it is outermost at a later call of `patch` or of
 * an undo function. So a wrapper must do no harm after it has been undone.
 */
export function patch<Self extends object>(
  object: Self,
  name: string,
  wrap: (original: Method<Self>) => Method<Self>,
): () => void {
  const methods = object as Record<string, Method<Self>>;
  function removeUnneeded(): void {
    while (Object.hasOwn(object, name) && unneeded.has(methods[name]!))
      unneeded.get(methods[name]!)!();
  }
  // An inherited method is looked up on each call, in case other code wraps it later.
  function inherited(this: Self, ...args: unknown[]): unknown {
    return (Object.getPrototypeOf(object) as typeof methods)[name]!.apply(this, args);
  }

  removeUnneeded();
  const own = Object.hasOwn(object, name) ? methods[name] : undefined;
  const wrapper = (methods[name] = wrap(own ?? inherited));
  return () => {
    unneeded.set(wrapper, () => (own ? (methods[name] = own) : delete methods[name]));
    removeUnneeded();
  };
}

/**
 * Returns the prototype that first defines a method, below any subclass that overrides it. The
 * bindings import only types, so this is how they reach an engine's class.
 */
export function basePrototype<Of extends object>(object: Of, name: keyof Of): Of {
  const prototype = Object.getPrototypeOf(object) as Of | null;
  return prototype && name in prototype ? basePrototype(prototype, name) : object;
}
