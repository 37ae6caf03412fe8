export type { LoopHandle, TickerOptions } from '../../extend/index.js';
export { bagFor } from './bag-for.js';
export { connect, type ConnectOptions } from './connect.js';
export { connectGame } from './connect-game.js';
