export type { TickerOptions } from '../ticker-options.js';
export { bagFor } from './bag-for.js';
export { connectTicker } from './connect-ticker.js';
