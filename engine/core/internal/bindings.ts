/** What the bindings to engines and frameworks may ask of a bus, beyond its public API. */

/** @internal */ export {
  assertBus,
  busOf,
  disableWholeSubtree,
  endLifetimeOf,
  isObserved,
  watchRetained,
} from '../api/binding-queries.js';

/** @internal */ export { TargetEntry } from '../store/target-entry.js';
