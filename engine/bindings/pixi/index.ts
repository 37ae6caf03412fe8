export { bagFor } from './bag-for.js';
export { connectTicker, type TickerOptions } from './connect-ticker.js';
