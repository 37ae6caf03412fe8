import { type Timer, unref } from './timers.js';

const TIMEOUT_SECONDS = 10;

/**
 * Detects a peer that has died, because a browser's Worker or MessagePort fires no event in that
 * case. Within a second after events are sent, the watchdog sends a ping and waits for the answer.
 *
 * The watchdog counts its own timer callbacks and does not read the system time. Otherwise a page
 * that was suspended would report a timeout as soon as it resumed.
 */
export class Watchdog {
  readonly #sendPing: () => void;
  readonly #reportProblem: (problem: string) => void;
  #timer: Timer | undefined;
  #needsPing = false;
  /** This is `undefined` unless a ping is waiting for its answer. */
  #secondsSincePing: number | undefined;

  constructor(sendPing: () => void, reportProblem: (problem: string) => void) {
    this.#sendPing = sendPing;
    this.#reportProblem = reportProblem;
  }

  /** Call this when events have been sent, or are waiting to be sent. */
  _schedulePing(): void {
    this.#needsPing = true;
    if (this.#timer !== undefined) return;
    this.#timer = unref(setInterval(() => this.#onInterval(), 1000));
  }

  _onAnswer(): void {
    this.#secondsSincePing = undefined;
  }

  _stop(): void {
    clearInterval(this.#timer);
    this.#timer = this.#secondsSincePing = undefined;
  }

  #onInterval(): void {
    if (this.#secondsSincePing !== undefined) {
      if (++this.#secondsSincePing === TIMEOUT_SECONDS) {
        this.#reportProblem('has had no answer for 10 seconds: the other side is dead or busy');
      }
      // Repeat the ping, because a peer with a congested socket skips its answer.
      if (this.#secondsSincePing % TIMEOUT_SECONDS === 0) this.#sendPing();
    } else if (this.#needsPing) {
      this.#needsPing = false;
      this.#secondsSincePing = 0;
      this.#sendPing();
    } else {
      this._stop();
    }
  }
}
