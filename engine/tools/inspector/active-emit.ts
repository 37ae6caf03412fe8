import { type BusView, type ChannelInfo, isCanceled, type Row } from '../../core/internal/tools.js';
import { nameOfCall } from '../shared/names.js';
import { type LogEntry, MAX_LISTED } from './log-entry.js';
import type { EmitCause } from './types.js';

/**
 * An emit in progress, and the handler call that it is making. This is the only place where the
 * inspector refers to the event object, and it is dropped when the emit ends.
 */
export class ActiveEmit {
  readonly _entry: LogEntry;
  readonly #view: BusView;
  readonly #channel: ChannelInfo;
  readonly #event: object;
  /** The name of the last filter that ran since the previous handler call. */
  #filterName: string | undefined;

  // These fields describe the current call. Its name and cause are built only when they are needed,
  // because one emit can make thousands of calls.
  #handler: Function | undefined;
  #owner: unknown;
  #name: string | undefined;
  #cause: EmitCause | undefined;
  #kind: EmitCause['kind'] = 'handler';
  /**
   * The cause of the creation of the running timer or sleep. It is `null` if that happened outside
   * any handler, and `undefined` if an ordinary handler is running.
   */
  #resourceCause: EmitCause | null | undefined;

  constructor(view: BusView, entry: LogEntry, channel: ChannelInfo, event: object) {
    this._entry = entry;
    this.#view = view;
    this.#channel = channel;
    this.#event = event;
    if (this._isCanceled) entry.canceledBy = '(before this emit)';
  }

  get _isCanceled(): boolean {
    try {
      return isCanceled(this.#channel, this.#event);
    } catch {
      // The event is a proxy. The bus will throw its own error for that.
      return false;
    }
  }

  /** The name of the handler or timer that is running, if one is. */
  get _runningName(): string | undefined {
    this.#name ??= this.#handler && nameOfCall(this.#owner, this.#handler);
    return this.#name;
  }

  /**
   * The cause to record for any event that is emitted or enqueued now, or any timer that is started
   * now.
   */
  get _cause(): EmitCause {
    const resourceCause = this.#resourceCause;
    this.#cause ??= {
      kind: this.#kind,
      handler: this._runningName,
      emit: resourceCause === undefined ? this._entry : resourceCause?.emit,
      setBy: resourceCause?.setBy ?? resourceCause?.handler,
    };
    return this.#cause;
  }

  _filter(row: Row): void {
    const { _owner: owner, _handler: handler } = this.#view._describe(row);
    this.#filterName = `the filter of ${nameOfCall(owner, handler)}`;
  }

  /** Records that a handler, timer or script is about to run. */
  _call(
    row: Row,
    handler: Function,
    owner: unknown,
    resourceCause: EmitCause | null | undefined,
  ): void {
    this.#handler = handler;
    this.#owner = owner;
    this.#kind = this.#view._calleeAt(row);
    this.#resourceCause = resourceCause;
    this.#cause = undefined;
    if (++this._entry.heardCount <= MAX_LISTED) this._entry._addReceiver(this._runningName!);
  }

  /**
   * Records whether that call canceled the event, and drops the references to its handler and
   * owner.
   */
  _called(): void {
    if (this._isCanceled) this._entry.canceledBy ??= this._runningName;
    this.#handler = this.#owner = this.#name = undefined;
    this.#resourceCause = this.#cause = this.#filterName = undefined;
    this.#kind = 'handler';
  }

  _finish(lastNestedId: number): void {
    this._entry._finish(lastNestedId);
    // If the event was canceled and no handler did it, the last filter did.
    if (this._isCanceled) this._entry.canceledBy ??= this.#filterName;
  }
}
