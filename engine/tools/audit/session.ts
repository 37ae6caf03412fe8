import { auditing, reportUncaught } from '../../core/internal/resources.js';
import { type Entry, print } from './finding-log.js';
import { Monitor } from './monitor.js';
import type { AuditOptions } from './types.js';
import { watchDom } from './watch-dom.js';
import { KnellWatcher } from './watch-knell.js';
import { watchTimers } from './watch-timers.js';

const SWEEP_MS = 250;

/** One call of `audit`. */
export interface Member {
  readonly _entries: Entry[];
  readonly _onFinding: AuditOptions['onFinding'];
}

let current: Session | undefined;

/**
 * All audits of a page share one session, because they wrap the same global functions. The session
 * ends when its last member leaves.
 */
export class Session {
  readonly _monitor = new Monitor();
  readonly _knell = new KnellWatcher(this._monitor);
  readonly #members = new Set<Member>();
  readonly #timer = setInterval(() => this.#sweep(), SWEEP_MS);
  readonly #restoreListeners = watchDom(this._monitor);

  static _join(member: Member): Session {
    current ??= new Session();
    current.#members.add(member);
    return current;
  }

  private constructor() {
    // The timer must not keep Node running.
    (this.#timer as { unref?(): void }).unref?.();
    watchTimers(this._monitor);
    auditing._hooks = this._knell;
  }

  /** Gives the new findings to the members. */
  _announce(): void {
    this._monitor._conclude();
    this._knell._check();
    for (const entry of this._monitor._log._takeNew()) {
      const members = [...this.#members];
      for (const member of members) member._entries.push(entry);
      if (members.some((member) => !member._onFinding)) print(entry);
      for (const { _onFinding: onFinding } of members) {
        try {
          onFinding?.(entry._finding);
        } catch (error) {
          reportUncaught(error);
        }
      }
    }
  }

  _leave(member: Member): void {
    this._announce();
    this.#members.delete(member);
    if (this.#members.size > 0) return;
    current = auditing._hooks = undefined;
    this._knell._dispose();
    this._monitor._dispose();
    this.#restoreListeners();
    clearInterval(this.#timer);
  }

  #sweep(): void {
    this._monitor._sweep();
    this._announce();
  }
}
