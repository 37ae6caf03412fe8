export type { LoopHandle } from '../loop/types.js';
export { all, race } from './branches.js';
export { createLoop, type Loop, type LoopOptions } from './create-loop.js';
export { own } from './own.js';
export { script, type ScriptHandle } from './script.js';
export { after, type Countdown, every } from './timers.js';
export type { Stoppable, Wait } from './types.js';
export { waitFor } from './wait-for.js';
export { sleep, until } from './waits.js';
