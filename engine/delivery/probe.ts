import type { Channel } from '../store/channel.js';
import type { AnyHandler, SubscriptionRecord } from '../store/record.js';

/** What the core tells a profiler. A probe must not throw or call a user's function. */
export interface Probe {
  /** A delivery begins: an emit, or the replay of a retained event to one subscription. */
  _enter(channel: Channel, replayedTo: SubscriptionRecord | undefined): void;
  /** A handler is about to be called. */
  _call(handler: AnyHandler, owner: unknown): void;
  /** The innermost delivery is over. */
  _exit(): void;
  _made(record: SubscriptionRecord): void;
  /** A subscription is about to end. */
  _ended(record: SubscriptionRecord): void;
}
