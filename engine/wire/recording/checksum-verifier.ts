import type { BusView, ChannelInfo, Origin, Probe } from '../../core/internal/tools.js';
import { Checksum } from './checksum.js';
import { formatChecksum } from './format.js';

/** A playback that is dropped half way takes its probe off the bus when it is collected. */
const playbackFinalizer = new FinalizationRegistry<ChecksumVerifier>((verifier) =>
  verifier._detach(),
);

/** Takes playback's checksum. It stays on the bus between steps, as the recorder did. */
export class ChecksumVerifier implements Probe {
  readonly #checksum: Checksum;
  /** Weak, as the registry holds the checker, and a handler on the bus may hold the playback. */
  #view: WeakRef<BusView> | undefined;

  constructor(playback: object, check: readonly unknown[]) {
    this.#checksum = new Checksum(check);
    playbackFinalizer.register(playback, this);
  }

  enter(channel: ChannelInfo, event: object, origin: Origin): void {
    this.#checksum._add(channel, event, origin);
  }

  _attach(view: BusView): void {
    if (this.#view?.deref() === view) return;
    this._detach();
    this.#view = new WeakRef(view);
    view._attach(this);
  }

  _detach(): void {
    const view = this.#view?.deref();
    if (view) view._detach(this);
    this.#view = undefined;
  }

  _differsFrom(sum: string | undefined): boolean {
    return sum !== undefined && sum !== formatChecksum(this.#checksum._value);
  }
}
