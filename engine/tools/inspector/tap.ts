import type {
  AnyHandler,
  ChannelInfo,
  EndCause,
  Origin,
  Probe,
  Row,
} from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { Explainer } from './explainer.js';
import type { Journal } from './journal.js';

/** The inspector's one probe. It tells the journal first, as the explainers read that. */
export class Tap implements Probe {
  readonly _journal: Journal;
  /** One for each followed owner. Replaced and never changed. */
  _explainers: readonly Explainer[] = [];

  constructor(journal: Journal) {
    this._journal = journal;
  }

  enter(channel: ChannelInfo, event: object, origin: Origin, target: unknown): void {
    const flight = this._journal._enter(channel, event, origin, target);
    for (const each of this._explainers) each._enter(flight);
  }

  exit(): void {
    this._journal._exit();
    for (const each of this._explainers) each._exit();
  }

  filter(row: Row): void {
    this._journal._flight?._filter(row);
    for (const each of this._explainers) each._filter(row);
  }

  call(row: Row, handler: AnyHandler, owner: unknown): void {
    this._journal._call(row, handler, owner);
    for (const each of this._explainers) each._call(row);
  }

  called(): void {
    this._journal._flight?._called();
  }

  made(row: Row): void {
    this._journal._made(row);
    for (const each of this._explainers) each._made(row);
  }

  switched(row: Row): void {
    this._journal._switched.add(row);
    for (const each of this._explainers) each._switched(row);
  }

  ending(row: Row, cause: EndCause): void {
    this._journal._ending(row);
    for (const each of this._explainers) each._ending(row, cause);
  }

  duplicate(row: Row): void {
    for (const each of this._explainers) each._duplicate(row);
  }

  moved(rows: Int32Array): void {
    this._journal._renumber(rows);
  }

  reparented(bag: object): void {
    for (const each of this._explainers) each._reparented(bag as SubscriptionBag);
  }

  enqueue(channel: ChannelInfo): void {
    this._journal._enqueue(channel);
  }

  discard(): void {
    this._journal._discard();
  }
}
