/** A hook gets the first argument of the intercepted call. */
type Hook = (first: unknown) => void;

/**
 * Runs hooks before and after a method of one object, and leaves its class unchanged. A listener
 * would not do. No engine lets a listener be sure to run first, and Pixi and Phaser take an object
 * apart before they announce its destruction.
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
