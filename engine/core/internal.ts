/**
 * The one door from the other entry points into the core, beside the public API. Outside the core a
 * `Hub` or a `BagNode` is only handed back to these functions, and no field of the store is read.
 */

// Checking arguments as the core does.
export {
  demand,
  demandClass,
  demandHandler,
  isFunction,
  isObject,
  refuse,
} from './checks/arguments.js';
export { attempt, type Errors, join, raise } from './checks/collected.js';
export { keepRaw, refuseLookalike } from './checks/identity.js';
export {
  checkOptions,
  COUNT,
  FLAG,
  FUNCTION,
  LIMIT,
  type Rule,
  type Rules,
} from './checks/options.js';
export type { AnyEventClass, EventOf, Handler, Target, TargetOf } from './events/types.js';

// Handing out subscriptions.
export { disposeKey } from './api/dispose-key.js';
export { Handle, handleFor, handleOrThrow } from './api/handle.js';

// Watching a bus.
export { type BagNode, ownerOf } from './api/bag-node.js';
export { hubOf, hubOfParent } from './api/hubs.js';
export {
  allRetained,
  allRows,
  countsOf,
  depthOf,
  factsOf,
  pausedBy,
  type RowFacts,
  rowsReachedBy,
} from './api/inspection.js';
export { isCanceled } from './delivery/deliver.js';
export { ticketFor } from './delivery/guard.js';
export type { Hub } from './delivery/hub.js';
export { attachProbe, detachProbe, probesOf } from './delivery/probes.js';
export type { Origin, Probe } from './delivery/types.js';
export type { Channel } from './store/channel.js';
export type { AnyHandler, Cause, Row, Ticket } from './store/types.js';

// Running users' code on behalf of a bag, as timers and scripts do.
export { hubOfBag } from './api/bag-node.js';
export { Tie } from './api/tie.js';
export { abortOf, wait } from './api/wait.js';
export { AbortError } from './checks/abort-error.js';
export { MATCH_RULES } from './checks/options.js';
export { report, watch } from './delivery/failures.js';
export type { Guard, Terms } from './delivery/guard.js';
export { isRunaway, unwind } from './delivery/runaway.js';
export { catchUp, schedule, settle } from './delivery/settle.js';
export { channelIn, relay, subscribeApart } from './api/relay.js';
