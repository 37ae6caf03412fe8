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
 * The `Subscription` that a user gets. It reaches its subject only through closures, because
 * reactive libraries do not wrap functions. The handle therefore works through any proxy, and
 * `dispose` can be passed around without it.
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
   * Returns this handle of something that has just been started. If starting it caused errors, this
   * disposes it and throws them, because the caller will never get the handle.
   */
  _orThrow(errors: Errors): this {
    if (errors) throwIfAny(mergeErrors(errors, tryCall(this.dispose)));
    return this;
  }
}

/** Returns a handle that calls `end` the first time that it is disposed. */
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
