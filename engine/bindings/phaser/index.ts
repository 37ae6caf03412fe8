export type { TickerOptions } from '../ticker-options.js';
export { bagFor } from './bag-for.js';
export { connectGame } from './connect-game.js';
