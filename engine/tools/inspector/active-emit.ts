import {
  type AnyHandler,
  type BusView,
  type ChannelInfo,
  isCanceled,
  type Row,
} from '../../core/internal/tools.js';
import { nameOfCall } from '../shared/names.js';
import { type LogEntry, MAX_LISTED } from './log-entry.js';
import type { EmitCause } from './types.js';

/** One emit in flight, and the call that it is making. Only this holds the event, and only so long. */
export class ActiveEmit {
  readonly _entry: LogEntry;
  readonly #view: BusView;
  readonly #channel: ChannelInfo;
  readonly #event: object;
  /** The row whose filter was asked since the last call, by name. */
  #filterName: string | undefined;

  // The call. It is named only if need be, as a broadcast makes thousands.
  #handler: AnyHandler | undefined;
  #owner: unknown;
  #name: string | undefined;
  #cause: EmitCause | undefined;
  #kind: EmitCause['kind'] = 'handler';
  /** For a timer or a sleep: what set it, or `null` if that was outside any handler. */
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
      // It is a proxy, which the bus refuses in its own time.
      return false;
    }
  }

  /** The name of the handler or timer that is running, if one is. */
  get _runningName(): string | undefined {
    this.#name ??= this.#handler && nameOfCall(this.#owner, this.#handler);
    return this.#name;
  }

  /** The cause of whatever is emitted, enqueued or set now. */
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

  _call(
    row: Row,
    handler: AnyHandler,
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

  _called(): void {
    if (this._isCanceled) this._entry.canceledBy ??= this._runningName;
    this.#handler = this.#owner = this.#name = undefined;
    this.#resourceCause = this.#cause = this.#filterName = undefined;
    this.#kind = 'handler';
  }

  _finish(lastNestedId: number): void {
    this._entry._finish(lastNestedId);
    if (this._isCanceled) this._entry.canceledBy ??= this.#filterName;
  }
}
