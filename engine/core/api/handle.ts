import { showInConsole } from '../checks/console.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import { disposeKey } from './dispose-key.js';
import type { Subscription } from './types.js';

/** What a handle controls: a subscription, a timer, a script or an observer. */
export interface HandleTarget {
  readonly _active: boolean;
  _dispose(): void;
}

/**
 * The `Subscription` that a user gets. The handle reaches the object that it controls only through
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

  /**
   * Returns this handle, unless starting its subject caused `errors`. In that case, disposes the
   * handle and throws the errors, because the caller will never get the handle.
   */
  _orThrow(errors: Errors): this {
    if (errors) throwIfAny(mergeErrors(errors, tryCall(this.dispose)));
    return this;
  }
}

/** Returns a handle whose first `dispose` calls `end`. */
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
