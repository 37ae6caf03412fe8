const TIMEOUT_SECONDS = 10;

/**
 * Notices a side that has died, of which a browser's Worker or MessagePort gives no sign. A second
 * after events leave, it asks. It counts its own turns and not the clock, so a page that was
 * suspended does not blame the other side.
 */
export class Watchdog {
  readonly #sendPing: () => void;
  readonly #onTimeout: () => void;
  #timer: ReturnType<typeof setInterval> | undefined;
  #needsPing = false;
  /** How many seconds ago it asked, while there is no answer. */
  #secondsSincePing: number | undefined;

  constructor(sendPing: () => void, onTimeout: () => void) {
    this.#sendPing = sendPing;
    this.#onTimeout = onTimeout;
  }

  /** Events have left, or wait to. */
  _schedulePing(): void {
    this.#needsPing = true;
    if (this.#timer !== undefined) return;
    this.#timer = setInterval(() => this.#onInterval(), 1000);
    (this.#timer as { unref?(): void }).unref?.();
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
      if (++this.#secondsSincePing === TIMEOUT_SECONDS) this.#onTimeout();
      // A side whose socket is congested leaves a question unanswered for good.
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
