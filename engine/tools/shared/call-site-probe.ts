import type { BusView, EndCause, Probe, Row } from '../../core/internal/tools.js';
import { RowValues } from './row-values.js';
import { callerFrame, indirectCallerFrame } from './stack-frames.js';

/**
 * Tracks the call site: the line of user code that is subscribing or retaining an event. It also
 * remembers the call site of each row. A script's wait gets the site of the script, because the
 * generator is no longer on the stack when the wait creates its row.
 */
export class CallSiteProbe implements Probe {
  /** The call site of the latest such call, as one line of a stack trace. */
  _current: string | undefined;
  /**
   * The call site from before each emit in progress, which is restored when the emit ends. Without
   * this, a replayed handler that subscribes would change the site for the remaining entries of a
   * subscription table.
   */
  readonly #outerSites: (string | undefined)[] = [];
  readonly #view: BusView;
  readonly #siteByRow: RowValues<string>;
  /** The site of each script, by its bag and then by its function. */
  readonly #scriptSites = new WeakMap<object, WeakMap<Function, string | undefined>>();
  /** One copy of each site. A site is a slice of a stack trace, and keeps all of it in memory. */
  readonly #knownSites = new Map<string | undefined, string | undefined>();

  constructor(view: BusView) {
    this.#view = view;
    this.#siteByRow = new RowValues(view);
  }

  /** The site of a row, or `undefined` if the row or its script is older than this probe. */
  _siteAt(row: Row): string | undefined {
    return this.#siteByRow._get(row);
  }

  site(trace: Error, _?: Function, isIndirect?: boolean): void {
    // Read `stack` now. Until it is read, the error keeps every function and `this` in it alive.
    const site = (isIndirect ? indirectCallerFrame : callerFrame)(String(trace.stack));
    if (!this.#knownSites.has(site)) this.#knownSites.set(site, site);
    this._current = this.#knownSites.get(site);
  }

  made(row: Row): void {
    if (this.#siteByRow._restore(row)) return;
    const { _kind: kind, _bag: bag, _handler: handler, _isAwaited } = this.#view._describe(row);
    const scripts = this.#scriptSites.get(bag);
    if (kind === 'script' || kind === 'wait')
      this.#scriptSites.set(bag, (scripts ?? new WeakMap()).set(handler, this._current));
    const isWait = _isAwaited || this.#view._isInternal(row);
    this.#siteByRow._set(row, isWait ? scripts?.get(handler) : this._current);
  }

  ending(row: Row, cause: EndCause): void {
    if (cause === 'parked') this.#siteByRow._end(row, cause);
  }

  moved(newRows: Int32Array): void {
    this.#siteByRow._renumber(newRows);
  }

  enter(): void {
    this.#outerSites.push(this._current);
  }

  exit(): void {
    this._current = this.#outerSites.pop();
  }
}

/** Returns the site of a row, if any tool that is attached to the bus has captured it. */
export function capturedSiteAt(view: BusView, row: Row): string | undefined {
  for (const probe of view._probes) {
    const site = probe instanceof CallSiteProbe ? probe._siteAt(row) : undefined;
    if (site !== undefined) return site;
  }
  return undefined;
}
