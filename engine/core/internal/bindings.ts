/** What `knell/extend` and the binding to React may ask of a bus, beyond its public API. */

/** @internal */ export { type EngineLink, inheritsFrom, stateOfParent } from '../bag/bag-state.js';
/** @internal */ export { disposeBag, moveBag } from '../bag/bag-tree.js';
/** @internal */ export { beginLifetime } from '../bag/lifetime.js';
/** @internal */ export { inheritedReasons, setReason, updateReasons } from '../bag/pausing.js';
/** @internal */ export { sourceAdapters } from '../bag/sources.js';
/** @internal */ export { applyOwnScale, multiplyScales } from '../bag/time-scale.js';
/** @internal */ export { type ConnectedEngines, stateOf } from '../delivery/bus-state.js';
/** @internal */ export { NORMAL_SPEED, type TimeScale } from '../delivery/scaled-ticks.js';
/** @internal */ export {
  DISABLED,
  ENDING,
  ENGINE_PAUSED,
  INACTIVE,
  LEFT,
  OFF_STAGE,
  PAUSED,
} from '../store/reasons.js';
/** @internal */ export { TargetEntry } from '../store/target-entry.js';
/** @internal */ export { Parking } from '../bag/parking.js';
/** @internal */ export { endFiniteRows } from '../bag/pausing.js';
/** @internal */ export { bagAt } from '../store/store.js';
