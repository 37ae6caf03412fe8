import {
  type ChannelInfo,
  isCanceled,
  type Origin,
  type Probe,
} from '../../core/internal/tools.js';
import { type EventRegistry, extendsAny } from '../codec/event-registry.js';

/** An event in flight, whose handlers may yet cancel it. */
interface ActiveEmit {
  readonly _channel: ChannelInfo;
  readonly _event: object;
  /** Its place in the batch. */
  readonly _batchIndex: number;
  /** Why it could not be encoded. */
  _failure: [error: unknown] | undefined;
}

/**
 * Collects the events that are to leave. Each is copied before its first handler and takes its place
 * then, so that a cause goes before its effects. It gives that up if it is canceled.
 */
export class EventCollector implements Probe {
  /** Events that came by this bridge, and so never leave by it. */
  readonly #receivedEvents = new WeakSet<object>();
  readonly #registry: EventRegistry;
  readonly #sendTypes: readonly Function[];
  readonly #shouldSendCache = new Map<Function, boolean>();
  readonly #onBatchStart: () => void;
  readonly #report: (error: unknown) => void;
  readonly #activeEmits: ActiveEmit[] = [];
  /** Each event as the JSON of its name, a comma, and that of its data; empty if it stays. */
  #batch: string[] = [];
  /** For each delivery in flight: whether it is among `#flights`. */
  readonly #isCollectedStack: boolean[] = [];

  constructor(
    registry: EventRegistry,
    send: readonly Function[],
    onBatchStart: () => void,
    report: (error: unknown) => void,
  ) {
    this.#registry = registry;
    this.#sendTypes = send;
    this.#onBatchStart = onBatchStart;
    this.#report = report;
  }

  enter(channel: ChannelInfo, event: object, origin: Origin): void {
    const isCollected =
      origin !== 'replay' && this.#shouldSend(channel._type!) && !this.#receivedEvents.has(event);
    this.#isCollectedStack.push(isCollected);
    if (!isCollected) return;
    const index = this.#batch.push('') - 1;
    const activeEmit: ActiveEmit = {
      _channel: channel,
      _event: event,
      _batchIndex: index,
      _failure: undefined,
    };
    this.#activeEmits.push(activeEmit);
    if (index === 0) this.#onBatchStart();
    try {
      this.#batch[index] = JSON.stringify(this.#registry._encode(event)).slice(1, -1);
    } catch (error) {
      activeEmit._failure = [error];
    }
  }

  exit(): void {
    if (this.#isCollectedStack.pop()) this.#finishEmit(this.#activeEmits.pop()!);
  }

  _markReceived(event: object): void {
    if (this.#shouldSend(event.constructor)) this.#receivedEvents.add(event);
  }

  /** Hands over the batch. Only a bridge that is closed by a handler has events still in flight. */
  _takeBatch(): string[] {
    this.#isCollectedStack.length = 0;
    for (const activeEmit of this.#activeEmits.splice(0)) this.#finishEmit(activeEmit);
    const batch = this.#batch;
    this.#batch = [];
    return batch.filter((text) => text !== '');
  }

  #finishEmit(activeEmit: ActiveEmit): void {
    if (isCanceled(activeEmit._channel, activeEmit._event))
      this.#batch[activeEmit._batchIndex] = '';
    else if (activeEmit._failure) this.#report(activeEmit._failure[0]);
  }

  #shouldSend(type: Function): boolean {
    let shouldSend = this.#shouldSendCache.get(type);
    if (shouldSend === undefined)
      this.#shouldSendCache.set(type, (shouldSend = extendsAny(type, this.#sendTypes)));
    return shouldSend;
  }
}
