export { bagFor } from './bag-for.js';
export { connect, type ConnectOptions } from './connect.js';
