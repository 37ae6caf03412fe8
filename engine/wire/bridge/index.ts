export { openBridge } from './open-bridge.js';
export type { BridgeOptions, Port } from './types.js';
