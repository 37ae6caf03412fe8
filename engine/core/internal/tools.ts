/** What the profiler, inspector, test helpers, recordings and bridges use to observe a bus. */

/** @internal */ export {
  type BusView,
  type PauseInfo,
  type RowInfo,
  viewOf,
} from '../bus/bus-view.js';
/** @internal */ export type { AuditHooks, OwnedThing } from '../delivery/audit-hooks.js';
/** @internal */ export type { Origin, Probe } from '../delivery/probe.js';
/** @internal */ export { isCancelable } from '../events/cancelable-event.js';
/** @internal */ export { type ChannelInfo, isCanceled } from '../store/channel.js';
/** @internal */ export type { EndCause, Row, RowPointer } from '../store/types.js';
