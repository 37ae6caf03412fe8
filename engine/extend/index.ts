export { type LoopHandle, TickEmitter, type TickerOptions } from '../loop/tick-emitter.js';
export { defineTweens, type TweenAdapter } from '../tweens/adapter.js';
export { assertArgument, hasMethods } from './arguments.js';
export { defineEngine, type Engine } from './engine.js';
export type { EngineAdapter } from './tracked-object.js';
