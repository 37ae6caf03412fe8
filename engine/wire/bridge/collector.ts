import {
  type ChannelInfo,
  isCanceled,
  type Origin,
  type Probe,
} from '../../core/internal/tools.js';
import { type Catalog, descendsFrom } from '../codec/catalog.js';

/** An event in flight, whose handlers may yet cancel it. */
interface Flight {
  readonly _channel: ChannelInfo;
  readonly _event: object;
  /** Its place in the batch. */
  readonly _at: number;
  /** Why it could not be encoded. */
  _failure: [error: unknown] | undefined;
}

/**
 * Collects the events that are to leave. Each is copied before its first handler and takes its place
 * then, so that a cause goes before its effects. It gives that up if it is canceled.
 */
export class Collector implements Probe {
  /** Events that came by this bridge, and so never leave by it. */
  readonly #arrived = new WeakSet<object>();
  readonly #catalog: Catalog;
  readonly #send: readonly Function[];
  readonly #isSent = new Map<Function, boolean>();
  readonly #onFirst: () => void;
  readonly #report: (error: unknown) => void;
  readonly #flights: Flight[] = [];
  /** Each event as the JSON of its name, a comma, and that of its data; empty if it stays. */
  #batch: string[] = [];
  /** For each delivery in flight: whether it is among `#flights`. */
  readonly #tracked: boolean[] = [];

  constructor(
    catalog: Catalog,
    send: readonly Function[],
    onFirst: () => void,
    report: (error: unknown) => void,
  ) {
    this.#catalog = catalog;
    this.#send = send;
    this.#onFirst = onFirst;
    this.#report = report;
  }

  enter(channel: ChannelInfo, event: object, origin: Origin): void {
    const leaves = origin !== 'replay' && this.#sends(channel._type!) && !this.#arrived.has(event);
    this.#tracked.push(leaves);
    if (!leaves) return;
    const at = this.#batch.push('') - 1;
    const flight: Flight = { _channel: channel, _event: event, _at: at, _failure: undefined };
    this.#flights.push(flight);
    if (at === 0) this.#onFirst();
    try {
      this.#batch[at] = JSON.stringify(this.#catalog._encode(event)).slice(1, -1);
    } catch (error) {
      flight._failure = [error];
    }
  }

  exit(): void {
    if (this.#tracked.pop()) this.#land(this.#flights.pop()!);
  }

  _noteArrival(event: object): void {
    if (this.#sends(event.constructor)) this.#arrived.add(event);
  }

  /** Hands over the batch. Only a bridge that is closed by a handler has events still in flight. */
  _take(): string[] {
    this.#tracked.length = 0;
    for (const flight of this.#flights.splice(0)) this.#land(flight);
    const batch = this.#batch;
    this.#batch = [];
    return batch.filter((text) => text !== '');
  }

  #land(flight: Flight): void {
    if (isCanceled(flight._channel, flight._event)) this.#batch[flight._at] = '';
    else if (flight._failure) this.#report(flight._failure[0]);
  }

  #sends(type: Function): boolean {
    let isSent = this.#isSent.get(type);
    if (isSent === undefined) this.#isSent.set(type, (isSent = descendsFrom(type, this.#send)));
    return isSent;
  }
}
