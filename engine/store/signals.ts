/**
 * Subscriptions that end with an `AbortSignal`. A signal gets one listener however many share it,
 * because an `EventTarget` scans its listeners on every add and remove.
 */
import { attempt, type Errors, raise } from '../errors/collected.js';
import type { SubscriptionRecord } from './record.js';

const watching = new WeakMap<AbortSignal, Set<SubscriptionRecord>>();

function onAbort(this: AbortSignal): void {
  let errors: Errors;
  for (const record of watching.get(this)!) errors = attempt(errors, record.dispose, record);
  raise(errors);
}

export function watchSignal(signal: AbortSignal, record: SubscriptionRecord): void {
  watching.set(signal, (watching.get(signal) ?? new Set()).add(record));
  signal.addEventListener('abort', onAbort);
}

export function unwatchSignal(signal: AbortSignal, record: SubscriptionRecord): void {
  const records = watching.get(signal)!;
  records.delete(record);
  if (!records.size) signal.removeEventListener('abort', onAbort);
}
