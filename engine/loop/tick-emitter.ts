import { stateOf } from '../core/internal/bindings.js';
import {
  assertArgument,
  checkOptions,
  isFunction,
  OPTION,
  type OptionRules,
} from '../core/internal/checks.js';
import { auditing, handleFor, reportUncaught } from '../core/internal/resources.js';
import { EventBus, type Publisher, type Subscription, Tick } from '../index.js';
import type { Profiler } from '../tools/profiler/index.js';

/** The options of `connectTicker`, `connectGame` and `createLoop`. */
export interface TickerOptions {
  /**
   * The fixed length of each tick. Each frame emits as many ticks as fit in the elapsed time.
   * Without this option, each frame emits one tick that is as long as the frame.
   */
  readonly stepMs?: number | undefined;
  /** The most fixed steps in one frame. Any further steps are skipped. The default is 5. */
  readonly maxSteps?: number | undefined;
  /**
   * A profiler that measures each frame of the engine. In Pixi and Phaser, the measurement includes
   * the drawing.
   */
  readonly profiler?: Profiler | undefined;
}

/** The handle of a game loop. Disposing it stops the ticks. */
export interface LoopHandle extends Subscription {
  /**
   * The fraction of the next fixed step that has already passed, from 0 to 1. Use it to draw an
   * object between its last two positions. Without `stepMs`, it is always 0.
   */
  readonly alpha: number;
}

/** @internal */
export const TICKER_RULES: OptionRules = {
  stepMs: ['a finite number above 0', (value: number) => Number.isFinite(value) && value > 0],
  maxSteps: OPTION._count,
  profiler: ['a Profiler', (value: TickerOptions['profiler']) => isFunction(value?.endFrame)],
};

/** Keeps a rounding error from turning three whole steps into 2.999… steps. */
const TOLERANCE = 1e-6;

/** Accepts a bus or a user's own `Publisher`. Throws now if the bus would fail on every frame. */
function assertPublisher(bus: Publisher): void {
  assertArgument(isFunction(bus?.flush), 'an EventBus', bus);
  // Reading any member throws if this is a proxy that hides the bus's private fields.
  if (bus instanceof EventBus) void bus.queued;
  // Another copy of Knell has another `Tick` class, so its handlers would never receive these ticks.
  else if (Reflect.get(bus, Symbol.toStringTag) === 'EventBus') stateOf(bus);
}

/**
 * The loops of a bus that is connected to an engine. They emit one set of ticks for each frame,
 * however many of them are running: a loop skips its turn if another loop has had one since its last.
 */
interface SharedFrames {
  _connections: number;
  _count: number;
  /**
   * The loop whose fixed step every loop uses. It is that of the first connection, unless only
   * another loop has a fixed step.
   */
  _first: TickEmitter | undefined;
  _isEmitting: boolean;
}

const sharedFramesByBus = new WeakMap<object, SharedFrames>();

/** A connection creates its loop just before it is counted, and this is how it finds that loop. */
const newestLoopByBus = new WeakMap<object, TickEmitter>();

/** @internal Counts a connection of a bus that has begun (1) or ended (-1). */
export function countConnection(bus: object, change: number): void {
  const shared = sharedFramesByBus.get(bus) ?? {
    _connections: 0,
    _count: 0,
    _first: newestLoopByBus.get(bus),
    _isEmitting: false,
  };
  shared._connections += change;
  if (shared._connections === 0) sharedFramesByBus.delete(bus);
  else sharedFramesByBus.set(bus, shared);
}

/**
 * Turns the frames of a game engine's loop into ticks. `connectTicker`, `connectGame` and
 * `createLoop` each drive one of these.
 */
export class TickEmitter {
  readonly #bus: Publisher;
  readonly #fixedTick: Tick | undefined;
  readonly #maxSteps: number;
  /** The fraction of a fixed step that has passed and has not been emitted yet. */
  #pendingSteps = 0;
  /** The count of `SharedFrames` after this loop's last turn. */
  #framesSeen: number;

  /**
   * Creates an emitter.
   *
   * @param bus - The bus to emit `Tick` on.
   * @param options - The length of a fixed step, and the most steps in one frame. The caller tells
   * the `profiler` where each frame begins and ends.
   * @throws `TypeError` if `bus` is not a bus, or an option is wrong.
   */
  constructor(bus: Publisher, options: TickerOptions = {}) {
    assertPublisher(bus);
    checkOptions(options, TICKER_RULES);
    this.#bus = bus;
    this.#fixedTick = options.stepMs === undefined ? undefined : new Tick(options.stepMs);
    this.#maxSteps = options.maxSteps ?? 5;
    const shared = sharedFramesByBus.get(bus);
    // A loop that a handler creates may be called later in the same frame, which is then not new.
    this.#framesSeen = shared ? shared._count - Number(shared._isEmitting) : 0;
    newestLoopByBus.set(bus, this);
  }

  /**
   * Creates a handle for the user.
   *
   * @param onDispose - Called the first time that the handle is disposed.
   * @returns The handle.
   */
  createHandle(onDispose: () => void): LoopHandle {
    const get = (): number =>
      Math.max(0, (sharedFramesByBus.get(this.#bus)?._first ?? this).#pendingSteps);
    return Object.defineProperty(handleFor(onDispose), 'alpha', { get }) as LoopHandle;
  }

  /**
   * Emits the ticks of one frame, and flushes the queue after each. An error that the bus throws is
   * reported as uncaught, because engines stop requesting frames after a throw.
   *
   * @param deltaMs - The time since the last frame, in milliseconds.
   * @param shouldContinue - Called after each fixed step, since a handler may stop the engine.
   */
  frame(deltaMs: number, shouldContinue: () => boolean): void {
    auditing._hooks?._onBus(this.#bus);
    const shared = sharedFramesByBus.get(this.#bus);
    if (!shared) return this.#emitTicks(deltaMs, shouldContinue);
    if (!shared._first || (this.#fixedTick && !shared._first.#fixedTick)) shared._first = this;
    const hasTurn = this._hasTurn;
    this.#framesSeen = hasTurn ? ++shared._count : shared._count;
    if (!hasTurn) return;
    shared._isEmitting = true;
    shared._first.#emitTicks(deltaMs, shouldContinue);
    shared._isEmitting = false;
  }

  #emitTicks(deltaMs: number, shouldContinue: () => boolean): void {
    const tick = this.#fixedTick;
    if (!tick) return this.#step(new Tick(deltaMs));
    this.#pendingSteps += deltaMs / tick.deltaMs;
    const due = Math.floor(this.#pendingSteps + TOLERANCE);
    this.#pendingSteps -= due;
    for (let done = 0; done < Math.min(due, this.#maxSteps); done++) {
      this.#step(tick);
      if (!shouldContinue()) break;
    }
  }

  /** @internal Whether the next `frame` emits, because no other loop has done so in its place. */
  get _hasTurn(): boolean {
    return this.#framesSeen >= (sharedFramesByBus.get(this.#bus)?._count ?? 0);
  }

  #step(tick: Tick): void {
    try {
      this.#bus.emit(tick);
    } catch (error) {
      reportUncaught(error);
    }
    try {
      this.#bus.flush();
    } catch (error) {
      reportUncaught(error);
    }
  }
}
