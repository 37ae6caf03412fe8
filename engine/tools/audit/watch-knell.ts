import { type AuditHooks, type OwnedThing, viewOf } from '../../core/internal/tools.js';
import { EventBus, type SubscriptionBag } from '../../index.js';
import { className } from '../shared/names.js';
import { BusProbe } from './bus-probe.js';
import { ignoredParent } from './knell-messages.js';
import type { Monitor } from './monitor.js';
import { OwnedThings } from './owned-things.js';
import { shortTrace } from './sites.js';
import { UnusedWaits } from './unused-waits.js';
import { WeakList } from './weak-list.js';

/** Receives Knell's own reports, and finds the mistakes in a game's use of Knell. */
export class KnellWatcher implements AuditHooks {
  readonly #monitor: Monitor;
  readonly #waits: UnusedWaits;
  readonly #owned: OwnedThings;
  readonly #probes = new WeakList<BusProbe>();

  constructor(monitor: Monitor) {
    this.#monitor = monitor;
    this.#waits = new UnusedWaits(monitor._sites, monitor._log);
    this.#owned = new OwnedThings(monitor._sites, monitor._log);
  }

  /** A game loop may also be given a publisher of the user's own, which cannot be watched. */
  _onBus(bus: object): void {
    if (!(bus instanceof EventBus) || !this.#monitor._patches._claim(bus, 'probe')) return;
    this.#probes._add(new WeakRef(new BusProbe(this.#monitor, viewOf(bus))));
  }

  _onWaitCreated(wait: object): void {
    this.#waits._onCreated(wait);
  }

  _onWaitRun(wait: object): void {
    this.#waits._onRun(wait);
  }

  _onOwn(thing: OwnedThing, bag: SubscriptionBag, tween: object): void {
    this.#owned._onOwn(thing, bag, tween);
  }

  _onStop(thing: OwnedThing): void {
    this.#owned._onStop(thing);
  }

  _onFollow(tween: object): void {
    this.#monitor._tweens._followed.add(tween);
  }

  _onParentIgnored(object: object): void {
    const { _log: log, _sites: sites } = this.#monitor;
    log._report(sites._userFrames(shortTrace()), ignoredParent(className(object)));
  }

  _check(): void {
    this.#owned._check();
    for (const probe of this.#probes._items()) probe._check();
  }

  _dispose(): void {
    this.#owned._dispose();
    for (const probe of this.#probes._items()) probe._detach();
  }
}
