/** What is needed to build something that a bag owns, such as a timer, a script or a tween. */

/** @internal */ export { BagState, extrasOf, stateOfBag } from '../bag/bag-state.js';
/** @internal */ export { abortErrorFor, addWait } from '../bag/event-waits.js';
/** @internal */ export { Handle, handleFor } from '../bag/handle.js';
/** @internal */ export { Listener } from '../bag/listener.js';
/** @internal */ export { Resource, Watcher } from '../bag/resource.js';
/** @internal */ export {
  assertEventName,
  findSourceAdapter,
  sourceAdapterFor,
} from '../bag/sources.js';
/** @internal */ export { AbortError } from '../checks/errors.js';
/** @internal */ export { auditing } from '../delivery/audit-hooks.js';
/** @internal */ export type { BusState } from '../delivery/bus-state.js';
/** @internal */ export { handleError } from '../delivery/handler-errors.js';
/** @internal */ export {
  attempt,
  beginOperation,
  defer,
  endOperation,
  operate,
  operateInCallback,
  reportUncaught,
  runDeferred,
  takeCollected,
  throwCollected,
} from '../delivery/operation.js';
/** @internal */ export { subscribeInternally } from '../delivery/subscribe.js';
/** @internal */ export { SubscriptionRecord } from '../delivery/subscription-record.js';
/** @internal */ export { channelFor } from '../store/channel-lookup.js';
