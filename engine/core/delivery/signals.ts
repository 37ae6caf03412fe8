/**
 * Ends subscriptions when their `AbortSignal` aborts. A signal gets one listener, however many
 * subscriptions share it, because an `EventTarget` scans its listeners on every add and remove.
 */
import { attempt, beginOperation, throwCollected } from './operation.js';

interface Abortable {
  _abort(): void;
}

const watching = new WeakMap<AbortSignal, Set<Abortable>>();

function onAbort(this: AbortSignal): void {
  // Any code can dispatch an event named `abort` without aborting the signal.
  if (!this.aborted) return;
  const operation = beginOperation();
  for (const each of watching.get(this)!) attempt(each._abort, each);
  throwCollected(operation);
}

export function watchSignal(signal: AbortSignal, subscription: Abortable): void {
  watching.set(signal, (watching.get(signal) ?? new Set()).add(subscription));
  signal.addEventListener('abort', onAbort);
}

export function unwatchSignal(signal: AbortSignal, subscription: Abortable): void {
  const subscriptions = watching.get(signal)!;
  subscriptions.delete(subscription);
  if (subscriptions.size === 0) signal.removeEventListener('abort', onAbort);
}
