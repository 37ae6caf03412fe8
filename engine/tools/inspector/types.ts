import type { AnyEventClass } from '../../core/internal/checks.js';
import type { Subscription } from '../../index.js';

/** The options of `new Inspector`. */
export interface InspectorOptions {
  /** How many emits of each class to keep, so that a common one cannot push out a rare one. The default is 200. */
  readonly limit?: number | undefined;
}

/** One delivery of an event. It holds names, such as `Knight#2`, and never the objects. */
export interface Emit {
  /** Its number, from 1, in the order that deliveries began. */
  readonly id: number;
  /** What `performance.now()` read as it began. */
  readonly timeMs: number;
  /** The `eventName` of its class. */
  readonly name: string;
  /** Whether it was emitted, flushed from the queue, or replayed to one new subscription. */
  readonly origin: 'emit' | 'queue' | 'replay';
  /** Its first 12 own fields as it began. An object is given by name, and no getter is called. */
  readonly fields: Readonly<Record<string, string | number | boolean | null | undefined>>;
  /** The first 50 handlers and timers that it called, in order, such as `Knight#2.onHit`. */
  readonly heard: readonly string[];
  /** How many it called in all. */
  readonly heardCount: number;
  /** The handler that canceled it, if it was canceled. */
  readonly canceledBy: string | undefined;
  /** What emitted or enqueued it. `undefined` if that was outside any handler. */
  readonly cause: EmitCause | undefined;
  /** The first 50 emits that it caused. Once it has left the log, only a few nested ones are kept. */
  readonly effects: readonly Emit[];
  /** How many it caused in all. */
  readonly effectCount: number;
  /** Its name and fields, on one line. */
  toString(): string;
}

/** The code that emitted or enqueued an event, and the emit that led to that. */
export interface EmitCause {
  /** What ran. It is `forgotten` at the far end of a long chain that has left the log. */
  readonly kind: 'handler' | 'timer' | 'script' | 'forgotten';
  /** Its name. `undefined` between two handlers, as in a filter. */
  readonly handler: string | undefined;
  /** The emit that it was handling. For a timer or a sleep, the one in which that was set. */
  readonly emit: Emit | undefined;
  /** For a timer or a sleep, the handler that set it, or the first of a chain of them. */
  readonly setBy: string | undefined;
}

/** One subscription, at the moment of a call to `listeners`. */
export interface Listener {
  /** Its owner and handler, such as `Knight#2.onHit`. */
  readonly name: string;
  /** The `eventName` of the class that it subscribed to, or `(any)` for `onAny`. */
  readonly event: string;
  /** The function that it calls. */
  readonly handler: (event: never) => unknown;
  /** The owner of its bag, if it has one. */
  readonly owner: unknown;
  /** What it is aimed at, if anything. */
  readonly target: unknown;
  /** Its priority. */
  readonly priority: number;
  /** Whether it ends at its first call. */
  readonly once: boolean;
  /** Whether it has a filter, which may yet refuse the event. */
  readonly filtered: boolean;
  /** If it is paused: the nearest disabled bag, such as `Level#1` or `Knight#2.mind`. */
  readonly pausedBy: string | undefined;
}

/** The subscriptions to a class and its bases, `onAny` included. */
export interface Listeners {
  /** Those that an emit would reach, in delivery order. */
  readonly hearing: readonly Listener[];
  /** Those that it would reach if they were not paused. */
  readonly paused: readonly Listener[];
  /** Those aimed at another target, paused or not. With no target given, all that are aimed. */
  readonly elsewhere: readonly Listener[];
}

/** That a handler ran, or why it did not. */
export type Reason =
  | 'heard'
  | 'paused'
  | 'another target'
  | 'target dropped'
  | 'filtered'
  | 'canceled'
  | 'too late'
  | 'duplicate'
  | 'ended'
  | 'runaway';

/** What came of one emit for one subscription, or of subscribing twice. */
export interface Outcome {
  /** The emit. `undefined` for a `duplicate`. */
  readonly emit: Emit | undefined;
  /** The subscription's owner and handler, such as `Knight#2.onHit`. */
  readonly handler: string;
  /** That it ran, or the first thing that stood in its way. */
  readonly reason: Reason;
  /** Who is behind that: the disabled bag, the other target, or the handler that canceled, ended or repeated it. */
  readonly by: string | undefined;
  /** All of it as a sentence. */
  readonly text: string;
}

/** A subscription, timer or script of a followed owner, at one moment. */
export interface FollowedSubscription {
  /** What it is. A script's `until` is a `subscription`. */
  readonly kind: 'subscription' | 'timer' | 'script' | 'sleep' | 'whileListening';
  /** Its owner and handler, such as `Knight#2.onHit`. */
  readonly name: string;
  /** For a subscription, the `eventName` of its class, or `(any)`. */
  readonly event: string | undefined;
  /** The name of what it is aimed at, if anything. */
  readonly target: string | undefined;
  /** Its bag: the owner, and the field that holds the bag if there is one, such as `Knight#2.mind`. */
  readonly bag: string;
  /** Whether it hears or counts down now. */
  readonly state: 'listening' | 'paused' | 'ended';
  /** If it is paused, by which bag. If it has ended, how and in which handler. */
  readonly detail: string | undefined;
  /** For a timer or a sleep that has not ended, the game time that it has left. */
  readonly remainingMs: number | undefined;
  /** For each reason that it has met: how often, and the latest time. */
  readonly outcomes: Readonly<Partial<Record<Reason, { count: number; latest: Outcome }>>>;
}

/** What `inspector.follow` returns. Once it is disposed, what it has seen can still be read. */
export interface Follower extends Subscription {
  /** The name that the inspector gives the owner, such as `Knight#2`. */
  readonly name: string;
  /** What it has, in its own bags and those nested in them, and the last 50 that ended. */
  readonly subscriptions: readonly FollowedSubscription[];
  /** Whether some are left out: it takes all of the owner's own, but at most 200 of other owners. */
  readonly partial: boolean;
  /** What they heard and missed, oldest first. It keeps `limit` for each class and reason. */
  readonly log: readonly Outcome[];
  /** Says what came of the latest event of a class, and of the latest for its target, for each subscription. */
  why(type: AnyEventClass): string;
}
