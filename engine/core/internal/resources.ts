/** What is needed to build something that a bag owns, such as a timer, a script or a tween. */

/** @internal */ export { BagResource } from '../api/bag-resource.js';
/** @internal */ export { type BusControl, controlOf } from '../api/bus-control.js';
/** @internal */ export { Handle, handleFor } from '../api/handle.js';
/** @internal */ export { Listener } from '../api/listener.js';
/** @internal */ export { AbortError } from '../checks/abort-error.js';
/** @internal */ export {
  type Errors,
  mergeErrors,
  reportUncaught,
  throwIfAny,
  tryCall,
} from '../checks/error-list.js';
