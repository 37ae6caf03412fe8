export { Inspector } from './inspector.js';
export { listeners } from './listeners.js';
export type {
  Emit,
  EmitCause,
  FollowedSubscription,
  Follower,
  InspectorOptions,
  Listener,
  Listeners,
  Outcome,
  Reason,
  TimeEffect,
} from './types.js';
