/** What the other entry points use to check their arguments in the same way as the core. */

// Public types may mention these exports. The others are left out of the published declarations.
export { disposeKey } from '../bag/handle.js';
export type {
  ArgumentsOfSignal,
  EventName,
  EventOfProperty,
  FirstArgument,
  ListenSource,
  TypedSignal,
  TypedSource,
  WithEventProperty,
} from '../bag/source-types.js';
export type { SourceAdapter, SourceListener } from '../bag/sources.js';
export type { AnyEventClass, EventOf, Handler, TargetOf } from '../events/types.js';

/** @internal */ export {
  argumentError,
  assertArgument,
  assertEventClass,
  assertHandler,
  assertNoSurplus,
  assertOneArgument,
  assertTime,
  isFunction,
  isInstance,
  isObject,
  isTime,
} from '../checks/arguments.js';

/** @internal */ export { brandAsNonReactive, throwWrongObjectError } from '../checks/identity.js';
/** @internal */ export {
  checkOptions,
  checkSubscription,
  OPTION,
  type OptionRules,
} from '../checks/options.js';
