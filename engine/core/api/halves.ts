import type { EventBus } from './event-bus.js';

/** The listening half of a bus, for code that must not emit. */
export interface Subscribable extends Pick<
  EventBus,
  'on' | 'once' | 'onAny' | 'off' | 'bag' | 'next' | 'stream' | 'listenerCount' | 'hasListeners'
> {}

/** The emitting half of a bus, for code that must not listen. */
export interface Publisher extends Pick<
  EventBus,
  | 'emit'
  | 'enqueue'
  | 'flush'
  | 'queued'
  | 'retain'
  | 'release'
  | 'listenerCount'
  | 'hasListeners'
  | 'whileObserved'
> {}
