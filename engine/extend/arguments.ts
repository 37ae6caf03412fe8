import { argumentError, isFunction } from '../core/internal/checks.js';

/**
 * Recognizes an object of another library by its members, so that the library need not be imported.
 *
 * @param value - Any value.
 * @param names - The names of methods.
 * @returns Whether the value has all of those methods.
 */
export const hasMethods = (value: unknown, ...names: string[]): boolean =>
  names.every((name) => isFunction((value as Record<string, unknown> | undefined)?.[name]));

/**
 * Checks an argument, with an error message in the same form as Knell's own.
 *
 * @param isValid - The result of the check.
 * @param expected - What the argument should have been, such as `'a Pixi Ticker'`.
 * @param actual - The argument.
 * @returns Nothing. For the compiler, `isValid` is truthy afterwards.
 * @throws `TypeError` unless `isValid` is truthy.
 */
export function assertArgument(
  isValid: unknown,
  expected: string,
  actual: unknown,
): asserts isValid {
  if (!isValid) throw argumentError(expected, actual);
}
