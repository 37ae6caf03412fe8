import * as React from 'react';
import { oldEngineError } from '../old-engine-error.js';

/**
 * Throws a `TypeError` if React lacks the hooks that were added in React 18.
 *
 * Every file of this binding imports React as a namespace. With React 17, a named import of one of
 * those hooks would fail as the module loads, before this check could explain the cause.
 */
export function assertReactVersion(): void {
  if (!React.useInsertionEffect) throw oldEngineError('react', 'React 18');
}
