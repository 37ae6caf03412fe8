/** What the bindings to engines and frameworks may ask of a bus, beyond its public API. */

/** @internal */ export {
  assertBus,
  busOf,
  disableWholeSubtree,
  isObserved,
  watchRetained,
} from '../api/binding-queries.js';
