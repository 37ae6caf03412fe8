import { sourceAdapters } from '../core/internal/bindings.js';
import type { SourceAdapter } from '../core/internal/checks.js';
import { assertArgument, hasMethods } from './arguments.js';

/**
 * Teaches `listen`, `wait` and `waitFor` another kind of source.
 *
 * @param adapter - How to listen to such a source. The newest adapter is tried first.
 * @throws `TypeError` if the adapter lacks a required method.
 */
export function defineSource<Source extends object, Token>(
  adapter: SourceAdapter<Source, Token>,
): void {
  const isValid = hasMethods(adapter, 'accepts', 'add', 'remove');
  assertArgument(isValid, 'an adapter with accepts, add and remove', adapter);
  sourceAdapters.unshift(adapter);
}
