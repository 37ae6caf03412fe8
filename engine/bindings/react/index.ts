export { useEvent } from './use-event.js';
export { useRetained } from './use-retained.js';
