/** Formats untrusted values for error messages. */
import { isObject } from '../../core/internal/checks.js';

const MAX_QUOTED_LENGTH = 60;

/**
 * Describes a value briefly and on one line. It never runs the value's own code, such as
 * `toString`.
 */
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

/**
 * Lists the first ten of `names` that are not in `others`. Returns an empty string if there are
 * none.
 */
export function listMissing(others: readonly string[], names: readonly string[]): string {
  const known = new Set(others);
  const missing = names.filter((name) => !known.has(name));
  const more = missing.length > 10 ? ` and ${missing.length - 10} more` : '';
  return missing.slice(0, 10).map(quote).join(', ') + more;
}
