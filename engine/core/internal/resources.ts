/** What is needed to build something that runs user code and can be ended, such as a timer. */

/** @internal */ export { Handle, handleFor, handleOrThrow } from '../api/handle.js';
/** @internal */ export {
  type Errors,
  mergeErrors,
  throwIfAny,
  tryCall,
} from '../checks/error-list.js';
