/** Putting untrusted values into messages, and getting those messages to the user. */
import { isObject } from '../../core/internal/checks.js';

const MAX_QUOTED_LENGTH = 60;

/** A short form of a value that runs none of its code, and has no line break. */
export function quote(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(
      value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value,
    );
  }
  if (Array.isArray(value)) return 'an array';
  if (isObject(value)) return 'an object';
  return /function|symbol|bigint/.test(typeof value) ? `a ${typeof value}` : String(value);
}

export const quoteVersion = (version: unknown): string =>
  version === undefined ? 'none' : quote(version);

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message || error.name : quote(error);

/** The first few of `names` that `others` lacks, as a list. It is empty if there is none. */
export function listMissing(others: readonly string[], names: readonly string[]): string {
  const known = new Set(others);
  const missing = names.filter((name) => !known.has(name));
  const more = missing.length > 10 ? ` and ${missing.length - 10} more` : '';
  return missing.slice(0, 10).map(quote).join(', ') + more;
}

/**
 * Makes the function that reports an error. It calls `onError` in a microtask, as errors are found
 * in probes, where no user's code may use the bus. By default it logs: bad input must not end a server.
 */
export const createReporter =
  (onError: (error: Error) => void = (error) => console.error(error)) =>
  (error: unknown): void => {
    const reported = error instanceof Error ? error : new Error(messageOf(error), { cause: error });
    queueMicrotask(() => onError(reported));
  };
