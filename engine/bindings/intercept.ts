/**
 * What to do around a method. Each hook gets the context that was given to `intercept`, and the
 * first argument of the call. One object of hooks serves every sprite, which saves closures.
 */
export interface Hooks<Context> {
  _before(context: Context, first: unknown): unknown;
  _after?(context: Context, first: unknown): unknown;
}

/**
 * Returns a function that calls a method between hooks. The bindings assign it to one object, and
 * leave its class unchanged. A listener would not do. No engine lets a listener be sure to run
 * first, and Pixi and Phaser take an object apart before they announce its destruction.
 *
 * The caller assigns it by name. `Object.defineProperty` took a sixth of the time to create and
 * destroy a sprite.
 */
export function intercept<Method extends Function, Context>(
  method: Method,
  context: Context,
  hooks: Hooks<Context>,
): Method {
  function intercepted(this: unknown, ...args: unknown[]): unknown {
    hooks._before(context, args[0]);
    try {
      return method.apply(this, args);
    } finally {
      hooks._after?.(context, args[0]);
    }
  }
  return intercepted as Function as Method;
}
