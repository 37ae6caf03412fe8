export { script } from './script.js';
export { after, type Countdown, every } from './timers.js';
export type { Wait } from './types.js';
export { all, race, sleep, until } from './waits.js';
