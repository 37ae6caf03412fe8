/** One user's share of something that `start` began. */
export interface Share<Value> {
  readonly value: Value;
  /** Gives the share up. Call it only once. The last call stops the shared thing. */
  release(this: void): void;
}

interface Shared<Value> {
  readonly value: Value;
  readonly stop: () => void;
  users: number;
}

/**
 * Lets several calls share one running thing, such as a loop or a patch. There is one such thing for
 * each pair of an object and a key.
 */
export class Sharing<Value = undefined> {
  readonly #byObject = new WeakMap<object, Map<unknown, Shared<Value>>>();

  /** `start` is called if nobody has a share yet. It returns the value and the way to stop it. */
  join(object: object, key: unknown, start: () => [Value, stop: () => void]): Share<Value> {
    const byKey = this.#byObject.get(object) ?? new Map<unknown, Shared<Value>>();
    if (!byKey.has(key)) {
      const [value, stop] = start();
      this.#byObject.set(object, byKey.set(key, { value, stop, users: 0 }));
    }
    const shared = byKey.get(key)!;
    shared.users++;
    return {
      value: shared.value,
      release() {
        if (--shared.users > 0) return;
        byKey.delete(key);
        shared.stop();
      },
    };
  }
}

/** Returns a function that calls each of these functions. */
export const callAll =
  (functions: readonly (() => void)[]): (() => void) =>
  () => {
    for (const each of functions) each();
  };

const sharing = /* @__PURE__ */ new Sharing();

/** Shares something that has no value. `start` returns the way to stop it, and so does this. */
export const share = (object: object, key: unknown, start: () => () => void): (() => void) =>
  sharing.join(object, key, () => [undefined, start()]).release;
