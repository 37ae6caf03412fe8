/** What `knell/extend` and the binding to React may ask of a bus, beyond its public API. */

/** @internal */ export { stateOfParent } from '../bag/bag-state.js';
/** @internal */ export { disposeBag } from '../bag/bag-tree.js';
/** @internal */ export { beginLifetime } from '../bag/lifetime.js';
/** @internal */ export { ENDING, ENGINE_PAUSED, setReason } from '../bag/pausing.js';
/** @internal */ export { stateOf } from '../delivery/bus-state.js';
/** @internal */ export { TargetEntry } from '../store/target-entry.js';
