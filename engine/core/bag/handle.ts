import { showInConsole } from '../checks/console.js';

declare global {
  // This lets the declarations compile in a project that lacks the `esnext.disposable` library.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
  }
}

/**
 * `Symbol.dispose`, or in a browser without that symbol, the fallback that a compiled `using` looks
 * for.
 */
export const disposeKey: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** A handle that ends a subscription, a timer or a script. It works through any proxy. */
export interface Subscription {
  /** `true` until the subscription, timer or script ends. A pause does not make this `false`. */
  readonly active: boolean;
  /** Ends the subscription, timer or script. A second call does nothing. */
  dispose(): void;
  /** The same as `dispose`, for `using`. */
  [disposeKey](): void;
}

/** @internal What a handle controls: a subscription, a timer, a script or an observer. */
export interface HandleTarget {
  readonly _active: boolean;
  _dispose(): void;
}

/**
 * @internal The `Subscription` that a user gets. The handle reaches the object that it controls only through
 * closures, because reactive libraries do not wrap functions. The handle therefore works through
 * any proxy, and `dispose` can be passed around as a standalone function.
 */
export class Handle<Of extends HandleTarget = HandleTarget> implements Subscription {
  declare readonly dispose: () => void;
  declare readonly _subject: () => Of;

  static {
    showInConsole(this, 'Subscription', ({ active }) => ({ active }));
  }

  constructor(subject: Of) {
    this.dispose = () => subject._dispose();
    this._subject = () => subject;
  }

  get active(): boolean {
    return this._subject()._active;
  }

  [disposeKey](): void {
    this.dispose();
  }
}

/** @internal Returns a handle whose first `dispose` calls `end`. */
export function handleFor(end: () => void): Subscription {
  const subject = {
    _active: true,
    _dispose(): void {
      if (!subject._active) return;
      subject._active = false;
      end();
    },
  };
  return new Handle(subject);
}
