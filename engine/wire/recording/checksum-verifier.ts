import type { BusView, ChannelInfo, Origin, Probe } from '../../core/internal/tools.js';
import { Checksum } from './checksum.js';
import { formatChecksum } from './format.js';

/** Detaches the verifier when a playback that was not played to its end is garbage collected. */
const playbackFinalizer = new FinalizationRegistry<ChecksumVerifier>((verifier) =>
  verifier._detach(),
);

/**
 * Computes a checksum of the emitted events during playback, for comparison with the recorded one.
 * The verifier stays attached to the bus between calls to `Playback.step`, because the recorded
 * checksum also includes the events that were emitted between ticks.
 */
export class ChecksumVerifier implements Probe {
  readonly #checksum: Checksum;
  /**
   * This reference must be weak. The finalization registry holds the verifier, and a handler on the
   * bus may hold the playback, so a strong reference would keep them all alive.
   */
  #view: WeakRef<BusView> | undefined;

  constructor(playback: object, checkedEventClasses: readonly unknown[]) {
    this.#checksum = new Checksum(checkedEventClasses);
    playbackFinalizer.register(playback, this);
  }

  /** The bus calls this `Probe` hook when it begins to deliver an event. */
  enter(channel: ChannelInfo, event: object, origin: Origin): void {
    this.#checksum._add(channel, event, origin);
  }

  /** Attaches to this bus, and detaches from the previous one if that was another bus. */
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

  /**
   * Whether the current checksum differs from a recorded one. A missing checksum counts as equal.
   */
  _differsFrom(sum: string | undefined): boolean {
    return sum !== undefined && sum !== formatChecksum(this.#checksum._value);
  }
}
