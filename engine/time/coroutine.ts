/** Driving one generator from wait to wait. A script is a strand, and so is each arm of a `race`. */
import { argumentError } from '../core/internal/checks.js';
import type { BusControl, Errors } from '../core/internal/resources.js';
import type { AnyHandler } from '../core/internal/tools.js';
import type { SubscriptionBag } from '../index.js';

/** How many waits in a row may be over at once. More would hang the game. */
const MAX_INSTANT_WAITS = 100_000;
/** How many `finally` blocks that wait are cut short before a generator is abandoned. */
const MAX_CLOSINGS = 100;

/** How a wait or a strand ended. */
export interface Outcome {
  readonly _failed: boolean;
  /** Its result, or its error. */
  readonly _value: unknown;
}

export const success = (value?: unknown): Outcome => ({ _failed: false, _value: value });
export const failure = (error: unknown): Outcome => ({ _failed: true, _value: error });

/** The script that strands and waits belong to. */
export interface ScriptContext {
  readonly _control: BusControl;
  readonly _bag: SubscriptionBag;
  readonly _handler: AnyHandler;
  readonly _active: boolean;
  /** Runs a step because of an event, and returns the errors that are left to throw. */
  _perform(event: object | undefined, step: () => void): Errors;
  /** Runs a step once the store is whole, and the bag is listening. */
  _performLater(step: () => void): void;
  /** Reports an error that no generator can catch. */
  _fail(error: unknown): void;
}

/** Begins to wait, and returns how to give that up. It calls `done` once at most, perhaps at once. */
export type BeginWait = (context: ScriptContext, done: (outcome: Outcome) => void) => () => void;

/** What a wait yields. */
export class WaitRequest {
  readonly _begin: BeginWait;

  constructor(begin: BeginWait) {
    this._begin = begin;
  }
}

export class Coroutine {
  readonly #context: ScriptContext;
  readonly #steps: Iterator<unknown, unknown, unknown>;
  readonly #onEnd: (outcome: Outcome) => void;
  #running = false;
  #over = false;
  /** How the current wait ended, until the generator is given that. */
  #outcome: Outcome | undefined;
  #cancelWait: (() => void) | undefined;

  constructor(context: ScriptContext, steps: Iterator<unknown>, onEnd: (outcome: Outcome) => void) {
    this.#context = context;
    this.#steps = steps;
    this.#onEnd = onEnd;
  }

  /** Runs on to the next wait that is not over at once. */
  readonly _resume = (outcome: Outcome): void => {
    if (!this.#mayRun()) return;
    this.#outcome = outcome;
    if (this.#running) return;
    this.#running = true;
    const end = this.#run();
    this.#running = false;
    if (this.#mayRun()) {
      this.#over = end !== undefined;
      if (end) this.#onEnd(end);
      return;
    }
    if (end?._failed) this.#context._fail(end._value);
    this.#over = true;
    this.#runFinallyBlocks();
  };

  /** Ends it early, and runs its `finally` blocks. If it is running, that is at its next wait. */
  _close(): void {
    if (this.#over) return;
    this.#over = true;
    if (!this.#running) this.#runFinallyBlocks();
  }

  #mayRun(): boolean {
    return !this.#over && this.#context._active;
  }

  /** Returns how the generator ended, if it did. */
  #run(): Outcome | undefined {
    for (let waits = 0; this.#outcome && this.#mayRun(); waits++) {
      const { _failed: failed, _value: value } = this.#outcome;
      this.#outcome = this.#cancelWait = undefined;
      let step;
      try {
        step = failed ? this.#steps.throw!(value) : this.#steps.next(value);
      } catch (error) {
        return failure(error);
      }
      if (step.done) return success(step.value);
      if (waits < MAX_INSTANT_WAITS) this.#begin(step.value);
      else return this.#abandon();
    }
    return undefined;
  }

  #begin(request: unknown): void {
    if (!this.#mayRun()) return;
    if (request instanceof WaitRequest) {
      this.#cancelWait = request._begin(this.#context, this._resume);
      return;
    }
    const wanted = '"yield*", with its star, before sleep, until, all, race or a generator';
    this.#outcome = failure(argumentError(wanted, request));
  }

  #abandon(): Outcome {
    this.#runFinallyBlocks();
    return failure(
      new RangeError(
        `Knell stopped a script after ${MAX_INSTANT_WAITS} waits in a row that were over at once. ` +
          'Put a sleep in its loop.',
      ),
    );
  }

  #runFinallyBlocks(): void {
    this.#cancelWait?.();
    this.#cancelWait = undefined;
    try {
      // A `finally` block can no longer wait, so each that tries is cut short there.
      for (let closings = 0; closings < MAX_CLOSINGS; closings++) {
        if (this.#steps.return!().done) return;
      }
    } catch (error) {
      this.#context._fail(error);
    }
  }
}
