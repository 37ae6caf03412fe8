import type {
  BusView,
  ChannelInfo,
  Probe,
  Row,
  RowInfo,
  RowPointer,
} from '../../core/internal/tools.js';
import { isMadeByUser } from '../profiler/subscription-counter.js';
import type { CallSiteProbe } from '../shared/call-site-probe.js';
import { classOf, nameOfType, qualifiedName } from '../shared/names.js';

/** A subscription, resource or retained event that an action created and did not end. */
export interface Leftover {
  readonly _description: string;
  readonly _site: string | undefined;
}

function describe(info: RowInfo): string {
  const name = qualifiedName(classOf(info._owner)?.name, info._handler.name);
  const description = info._channel
    ? `subscription to ${nameOfType(info._channel._type)}`
    : info._kind;
  return `${info._listening ? '' : 'paused '}${description}: ${name}`;
}

/**
 * Returns whether a new row is equivalent to one that has ended. Functions are compared by their
 * source text, because a closure is a different object each time that it is created.
 */
const isReplacement = (added: RowInfo, old: RowInfo): boolean =>
  added._kind === old._kind &&
  added._channel === old._channel &&
  Object.is(added._target, old._target) &&
  String(added._handler) === String(old._handler);

const targetOf = (event: object): unknown => (event as { target?: unknown }).target ?? undefined;

/** Records what is created and retained on a bus, and by which line, for `assertNoLeaks`. */
export class LeakTracker implements Probe {
  readonly #view: BusView;
  readonly #sites: CallSiteProbe;
  /** The call site of each new row that has not ended, oldest first. */
  readonly #siteByNewRow = new Map<RowPointer, string | undefined>();
  /** The rows that existed before tracking began and have since ended, by bag. */
  readonly #endedByBag = new Map<object, RowInfo[]>();
  readonly #retained = new WeakMap<object, Leftover>();
  /** For each event class, the targets that had a retained event before tracking began. */
  readonly #retainedBefore = new Map<unknown, Set<unknown>>();

  constructor(view: BusView, sites: CallSiteProbe) {
    this.#view = view;
    this.#sites = sites;
    for (const event of view._allRetained()) {
      const targets = this.#retainedBefore.get(event.constructor) ?? new Set();
      this.#retainedBefore.set(event.constructor, targets.add(targetOf(event)));
    }
  }

  made(row: Row): void {
    if (!isMadeByUser(this.#view._describe(row))) return;
    this.#siteByNewRow.set(this.#view._ensurePointer(row), this.#sites._current);
  }

  ending(row: Row): void {
    const info = this.#view._describe(row);
    if (!isMadeByUser(info) || this.#siteByNewRow.delete(this.#view._ensurePointer(row))) return;
    const ended = this.#endedByBag.get(info._bag);
    if (ended) ended.push(info);
    else this.#endedByBag.set(info._bag, [info]);
  }

  retain(channel: ChannelInfo, event: object): void {
    if (this.#retainedBefore.get(event.constructor)?.has(targetOf(event))) return;
    const description = `retained ${nameOfType(channel._type)}`;
    this.#retained.set(event, { _description: description, _site: this.#sites._current });
  }

  /**
   * Returns what was created and still exists. A row that only replaces an equivalent older row in
   * the same bag is not included. An example is a timer that starts itself again.
   */
  _leftovers(): Leftover[] {
    const rows = [...this.#siteByNewRow].flatMap(([pointer, site]) => {
      const info = this.#view._describe(pointer._row);
      const ended = this.#endedByBag.get(info._bag) ?? [];
      const replaced = ended.findIndex((old) => isReplacement(info, old));
      if (replaced < 0) return { _description: describe(info), _site: site };
      ended.splice(replaced, 1);
      return [];
    });
    return [
      ...rows,
      ...this.#view._allRetained().flatMap((event) => this.#retained.get(event) ?? []),
    ];
  }
}
