import {
  attachProbe,
  type Channel,
  detachProbe,
  type BusState,
  type Origin,
  type Probe,
} from '../../core/internal.js';
import { Checksum } from './checksum.js';
import { sumText } from './format.js';

/** A playback that is dropped half way takes its probe off the bus when it is collected. */
const abandoned = new FinalizationRegistry<Checker>((checker) => checker._leave());

/** Takes playback's checksum. It stays on the bus between steps, as the recorder did. */
export class Checker implements Probe {
  readonly #checksum: Checksum;
  /** Weak, as the registry holds the checker, and a handler on the bus may hold the playback. */
  #hub: WeakRef<BusState> | undefined;

  constructor(playback: object, check: readonly unknown[]) {
    this.#checksum = new Checksum(check);
    abandoned.register(playback, this);
  }

  enter(channel: Channel, event: object, origin: Origin): void {
    this.#checksum._add(channel, event, origin);
  }

  _watch(hub: BusState): void {
    if (this.#hub?.deref() === hub) return;
    this._leave();
    this.#hub = new WeakRef(hub);
    attachProbe(hub, this);
  }

  _leave(): void {
    const hub = this.#hub?.deref();
    if (hub) detachProbe(hub, this);
    this.#hub = undefined;
  }

  _differsFrom(sum: string | undefined): boolean {
    return sum !== undefined && sum !== sumText(this.#checksum._value);
  }
}
