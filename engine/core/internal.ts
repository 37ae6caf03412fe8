/**
 * The one door from the other entry points into the core, beside the public API. Outside the core a
 * `Hub` or a `BagNode` is only handed back to these functions, and no field of the store is read.
 */

// What public types may mention. The rest is left out of the published declarations.
export type { AnyEventClass, EventOf, Handler, TargetOf } from './events/types.js';
export { disposeKey } from './api/dispose-key.js';

// Checking arguments as the core does.
/** @internal */ export {
  assertArgument,
  assertEventClass,
  assertHandler,
  isFunction,
  isObject,
  argumentError,
} from './checks/arguments.js';
/** @internal */ export {
  tryCall,
  type Errors,
  mergeErrors,
  throwIfAny,
} from './checks/error-list.js';
/** @internal */ export { brandAsNonReactive, throwWrongObjectError } from './checks/identity.js';
/** @internal */ export {
  checkOptions,
  checkSubscription,
  type OptionRule,
  type OptionRules,
} from './checks/options.js';

// Binding a bus to an engine.
/** @internal */ export { busOf, isObserved, watchRetained } from './api/binding-queries.js';

// Handing out subscriptions.
/** @internal */ export { Handle, handleFor, handleOrThrow } from './api/handle.js';

/** @internal */ export { type BagState, ownerOf } from './api/bag-state.js';
/** @internal */ export { stateOf, stateOfParent } from './api/bus-registry.js';
/** @internal */ export type { BusState } from './delivery/bus-state.js';
/** @internal */ export type { AnyHandler } from './store/types.js';
/** @internal */ export { OPTION } from './checks/options.js';
// Running users' code on behalf of a bag, as timers and scripts do.
/** @internal */ export { stateOfBag } from './api/bag-state.js';
/** @internal */ export { BagResource } from './api/bag-resource.js';
/** @internal */ export { abortErrorFor, waitInScript } from './api/wait.js';
/** @internal */ export { AbortError } from './checks/abort-error.js';
/** @internal */ export { MATCH_RULES } from './checks/options.js';
/** @internal */ export { handleError, reportRejection } from './delivery/handler-errors.js';
/** @internal */ export type {
  SubscriptionRecord,
  DeliveryOptions,
} from './delivery/subscription-record.js';
/** @internal */ export { isRunaway, recordRunawayCall } from './delivery/runaway.js';
/** @internal */ export { runDeferred, defer, runDeferredAndThrow } from './delivery/deferred.js';
/** @internal */ export { channelIn, relay, subscribeApart } from './api/relay.js';
