export type { SourceAdapter, SourceListener } from '../core/internal/checks.js';
export { type LoopHandle, TickEmitter, type TickerOptions } from '../loop/tick-emitter.js';
export { defineTweens, type TweenAdapter } from '../tweens/adapter.js';
export { assertArgument, hasMethods } from './arguments.js';
export { defineEngine, type Engine } from './engine.js';
export type { EngineAdapter } from './engine-adapter.js';
export type { FollowAdapter } from './followed-tween.js';
export type { EngineObjects } from './hosts.js';
export { defineSource } from './sources.js';
