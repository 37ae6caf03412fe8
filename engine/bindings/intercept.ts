/** Gets the first argument of the call. */
type Hook = (first: unknown) => void;

/**
 * Runs hooks around a method of one object, and leaves its class alone. A listener would not do: no
 * engine lets it go first, and Pixi and Phaser take an object apart before they announce its end.
 */
export function intercept(object: object, name: string, before: Hook, after?: Hook): void {
  const original = Reflect.get(object, name) as Function;
  Object.defineProperty(object, name, {
    configurable: true,
    writable: true,
    value(this: unknown, ...args: unknown[]): unknown {
      before(args[0]);
      try {
        return original.apply(this, args);
      } finally {
        after?.(args[0]);
      }
    },
  });
}
