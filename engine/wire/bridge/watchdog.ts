const PATIENCE_SECONDS = 10;

/**
 * Notices a side that has died, of which a browser's Worker or MessagePort gives no sign. A second
 * after events leave, it asks. It counts its own turns and not the clock, so a page that was
 * suspended does not blame the other side.
 */
export class Watchdog {
  readonly #ask: () => void;
  readonly #bark: () => void;
  #timer: ReturnType<typeof setInterval> | undefined;
  #hasNews = false;
  /** How many seconds ago it asked, while there is no answer. */
  #waited: number | undefined;

  constructor(ask: () => void, bark: () => void) {
    this.#ask = ask;
    this.#bark = bark;
  }

  /** Events have left, or wait to. */
  _expect(): void {
    this.#hasNews = true;
    if (this.#timer !== undefined) return;
    this.#timer = setInterval(() => this.#turn(), 1000);
    (this.#timer as { unref?(): void }).unref?.();
  }

  _answered(): void {
    this.#waited = undefined;
  }

  _stop(): void {
    clearInterval(this.#timer);
    this.#timer = this.#waited = undefined;
  }

  #turn(): void {
    if (this.#waited !== undefined) {
      if (++this.#waited === PATIENCE_SECONDS) this.#bark();
      // A side whose socket is congested leaves a question unanswered for good.
      if (this.#waited % PATIENCE_SECONDS === 0) this.#ask();
    } else if (this.#hasNews) {
      this.#hasNews = false;
      this.#waited = 0;
      this.#ask();
    } else {
      this._stop();
    }
  }
}
