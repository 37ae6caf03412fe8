import {
  type ChannelInfo,
  isCanceled,
  type Origin,
  type Probe,
} from '../../core/internal/tools.js';
import { type EventRegistry, extendsAny } from '../codec/event-registry.js';

/** An emit that is in progress. Its handlers can still cancel the event. */
interface ActiveEmit {
  readonly _channel: ChannelInfo;
  readonly _event: object;
  /** The position that is reserved for the event in the batch. */
  readonly _batchIndex: number;
  /** The error from encoding the event. It is only reported if the event is not canceled. */
  _failure: [error: unknown] | undefined;
}

/**
 * A probe that collects the events to send. It encodes each event and adds it to the batch before
 * the first handler runs, so an event is sent before any events that its handlers emit. If a
 * handler cancels the event, it is removed from the batch again.
 */
export class EventCollector implements Probe {
  /** The events that came over the port. They are never sent back. */
  readonly #receivedEvents: WeakSet<object>;
  readonly #registry: EventRegistry;
  readonly #sendTypes: readonly Function[];
  readonly #shouldSendCache = new Map<Function, boolean>();
  readonly #onBatchStart: () => void;
  readonly #report: (error: unknown) => void;
  readonly #activeEmits: ActiveEmit[] = [];
  /**
   * Each item is the JSON of an event's name and data, joined by a comma. An empty string marks an
   * event that was canceled or could not be encoded.
   */
  #batch: string[] = [];
  /** One item for each emit in progress, which says whether that emit is in `#activeEmits`. */
  readonly #isCollectedStack: boolean[] = [];

  constructor(
    registry: EventRegistry,
    send: readonly Function[],
    receivedEvents: WeakSet<object>,
    onBatchStart: () => void,
    report: (error: unknown) => void,
  ) {
    this.#registry = registry;
    this.#sendTypes = send;
    this.#receivedEvents = receivedEvents;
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

  /**
   * Marks an event that came over the port, so that it is not sent back. An enqueued event is
   * always marked, because another bridge may be open on the port by the time of the flush, and
   * that bridge may send other classes.
   */
  _markReceived(event: object, isEnqueued: boolean): void {
    if (isEnqueued || this.#shouldSend(event.constructor)) this.#receivedEvents.add(event);
  }

  /**
   * Returns the batch and starts a new one. Emits are only still in progress at this point if a
   * handler has closed the bridge.
   */
  _takeBatch(): string[] {
    this.#isCollectedStack.length = 0;
    for (const activeEmit of this.#activeEmits.splice(0)) this.#finishEmit(activeEmit);
    const batch = this.#batch;
    this.#batch = [];
    return batch.filter((text) => text !== '');
  }

  #finishEmit(activeEmit: ActiveEmit): void {
    if (isCanceled(activeEmit._channel, activeEmit._event)) {
      this.#batch[activeEmit._batchIndex] = '';
    } else if (activeEmit._failure) this.#report(activeEmit._failure[0]);
  }

  #shouldSend(type: Function): boolean {
    let shouldSend = this.#shouldSendCache.get(type);
    if (shouldSend === undefined) {
      this.#shouldSendCache.set(type, (shouldSend = extendsAny(type, this.#sendTypes)));
    }
    return shouldSend;
  }
}
