/**
 * The functions to call before and after a method. Each hook receives the context that was given to
 * `intercept`, and the first argument of the call. All sprites share one object of hooks, which
 * saves closures.
 */
export interface Hooks<Context> {
  before(context: Context, first: unknown): unknown;
  after?(context: Context, first: unknown): unknown;
}

/**
 * Returns a function that calls a method between hooks. The bindings assign this function to one
 * object, and leave the object's class unchanged. A listener would not work: no engine guarantees
 * that a listener runs first, and Pixi and Phaser take an object apart before they announce its
 * destruction. Each object gets its own function, because `this` may be a proxy of the object.
 *
 * The caller uses a plain assignment to a named property, because `Object.defineProperty` takes a
 * sixth of the total time needed to create and destroy a sprite.
 */
export function intercept<Method extends Function, Context>(
  method: Method,
  context: Context,
  hooks: Hooks<Context>,
): Method {
  function intercepted(this: unknown, ...args: unknown[]): unknown {
    hooks.before(context, args[0]);
    try {
      return method.apply(this, args);
    } finally {
      hooks.after?.(context, args[0]);
    }
  }
  return intercepted as Function as Method;
}
