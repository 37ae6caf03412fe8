import { showInConsole } from '../checks/console.js';
import { type Errors, mergeErrors, throwIfAny, tryCall } from '../checks/error-list.js';
import { disposeKey } from './dispose-key.js';
import type { Subscription } from './types.js';

/** What a handle controls. */
export interface HandleTarget {
  readonly _active: boolean;
  _dispose(): void;
}

/**
 * The `Subscription` that a user gets. It reaches its subject only through functions, which no
 * library wraps: so it works through any proxy, and `dispose` works apart from it.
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

/** A handle that runs `end` the first time that it is disposed. */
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

/** The handle on what has just been started. If that failed, the caller gets only the error. */
export function handleOrThrow<Result extends Handle>(handle: Result, errors: Errors): Result {
  if (errors) throwIfAny(mergeErrors(errors, tryCall(handle.dispose)));
  return handle;
}
