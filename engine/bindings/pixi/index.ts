export type { LoopHandle, TickerOptions } from '../../loop/types.js';
export { bagFor } from './bag-for.js';
export { connectTicker } from './connect-ticker.js';
