import {
  type AnyHandler,
  type BusView,
  type ChannelInfo,
  isCanceled,
  type Row,
} from '../../core/internal/tools.js';
import { type Entry, MOST_LISTED } from './entry.js';
import { nameOfCall } from './names.js';
import type { EmitCause } from './types.js';

/** One emit in flight, and the call that it is making. Only this holds the event, and only so long. */
export class Flight {
  readonly _entry: Entry;
  readonly #view: BusView;
  readonly #channel: ChannelInfo;
  readonly #event: object;
  /** The row whose filter was asked since the last call, by name. */
  #filter: string | undefined;

  // The call. It is named only if need be, as a broadcast makes thousands.
  #handler: AnyHandler | undefined;
  #owner: unknown;
  #name: string | undefined;
  #cause: EmitCause | undefined;
  #kind: EmitCause['kind'] = 'handler';
  /** For a timer or a sleep: what set it, or `null` if that was outside any handler. */
  #setting: EmitCause | null | undefined;

  constructor(view: BusView, entry: Entry, channel: ChannelInfo, event: object) {
    this._entry = entry;
    this.#view = view;
    this.#channel = channel;
    this.#event = event;
    if (this._canceled) entry.canceledBy = '(before this emit)';
  }

  get _canceled(): boolean {
    try {
      return isCanceled(this.#channel, this.#event);
    } catch {
      // It is a proxy, which the bus refuses in its own time.
      return false;
    }
  }

  /** The name of the handler or timer that is running, if one is. */
  get _running(): string | undefined {
    this.#name ??= this.#handler && nameOfCall(this.#owner, this.#handler);
    return this.#name;
  }

  /** The cause of whatever is emitted, enqueued or set now. */
  get _cause(): EmitCause {
    const setting = this.#setting;
    this.#cause ??= {
      kind: this.#kind,
      handler: this._running,
      emit: setting === undefined ? this._entry : setting?.emit,
      setBy: setting?.setBy ?? setting?.handler,
    };
    return this.#cause;
  }

  _filter(row: Row): void {
    const { _owner: owner, _handler: handler } = this.#view._describe(row);
    this.#filter = `the filter of ${nameOfCall(owner, handler)}`;
  }

  _call(
    row: Row,
    handler: AnyHandler,
    owner: unknown,
    setting: EmitCause | null | undefined,
  ): void {
    this.#handler = handler;
    this.#owner = owner;
    this.#kind = this.#view._calleeAt(row);
    this.#setting = setting;
    this.#cause = undefined;
    if (++this._entry.heardCount <= MOST_LISTED) this._entry._addHeard(this._running!);
  }

  _called(): void {
    if (this._canceled) this._entry.canceledBy ??= this._running;
    this.#handler = this.#owner = this.#name = undefined;
    this.#setting = this.#cause = this.#filter = undefined;
    this.#kind = 'handler';
  }

  _land(lastInside: number): void {
    this._entry._finish(lastInside);
    if (this._canceled) this._entry.canceledBy ??= this.#filter;
  }
}
