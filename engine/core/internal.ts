/**
 * The one door from the other entry points into the core, beside the public API. Outside the core a
 * `Hub` or a `BagNode` is only handed back to these functions, and no field of the store is read.
 */

// What public types may mention. The rest is left out of the published declarations.
export type { AnyEventClass, EventOf, Handler, TargetOf } from './events/types.js';
export { disposeKey } from './api/dispose-key.js';

// Checking arguments as the core does.
/** @internal */ export {
  demand,
  demandClass,
  demandHandler,
  isFunction,
  isObject,
  mistake,
} from './checks/arguments.js';
/** @internal */ export { attempt, type Errors, join, raise } from './checks/collected.js';
/** @internal */ export { keepRaw, refuseLookalike } from './checks/identity.js';
/** @internal */ export {
  checkOptions,
  checkSubscription,
  COUNT,
  FLAG,
  FUNCTION,
  type Rule,
  type Rules,
  SUBSCRIBE_RULES,
} from './checks/options.js';

// Binding a bus to an engine.
/** @internal */ export { busOf, isObserved, watchRetained } from './api/binding-queries.js';

// Handing out subscriptions.
/** @internal */ export { Handle, handleFor, handleOrThrow } from './api/handle.js';

// Watching a bus.
/** @internal */ export { type BagNode, ownerOf } from './api/bag-node.js';
/** @internal */ export { hubOf, hubOfParent } from './api/hubs.js';
/** @internal */ export {
  activeSince,
  allRetained,
  allRows,
  bagAt,
  calleeAt,
  countsOf,
  depthOf,
  factsOf,
  isTie,
  parentOf,
  pausedBy,
  type RowFacts,
  rowsReachedBy,
  rowsUnder,
  ticketAt,
  typesOf,
} from './api/inspection.js';
/** @internal */ export { isCanceled } from './delivery/deliver.js';
/** @internal */ export { ticketFor } from './delivery/guard.js';
/** @internal */ export type { Hub } from './delivery/hub.js';
/** @internal */ export { attachProbe, detachProbe, probesOf } from './delivery/probes.js';
/** @internal */ export type { Origin, Probe } from './delivery/types.js';
/** @internal */ export { isCancelable } from './events/cancelable-event.js';
/** @internal */ export type { Channel } from './store/channel.js';
/** @internal */ export type { AnyHandler, Cause, Row, Ticket } from './store/types.js';

// Running users' code on behalf of a bag, as timers and scripts do.
/** @internal */ export { hubOfBag } from './api/bag-node.js';
/** @internal */ export { Tie } from './api/tie.js';
/** @internal */ export { abortOf, waitInScript } from './api/wait.js';
/** @internal */ export { AbortError } from './checks/abort-error.js';
/** @internal */ export { MATCH_RULES } from './checks/options.js';
/** @internal */ export { report, watch } from './delivery/failures.js';
/** @internal */ export type { Guard, Terms } from './delivery/guard.js';
/** @internal */ export { isRunaway, unwind } from './delivery/runaway.js';
/** @internal */ export { catchUp, schedule, settle } from './delivery/settle.js';
/** @internal */ export { channelIn, relay, subscribeApart } from './api/relay.js';
