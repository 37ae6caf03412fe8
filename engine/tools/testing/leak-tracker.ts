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

/** Something that an action made and did not end. */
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

/** A closure is new each time that its line runs, so functions are compared by their text. */
const isReplacement = (added: RowInfo, old: RowInfo): boolean =>
  added._kind === old._kind &&
  added._channel === old._channel &&
  Object.is(added._target, old._target) &&
  String(added._handler) === String(old._handler);

const targetOf = (event: object): unknown => (event as { target?: unknown }).target ?? undefined;

/** Notes what is made and retained on a bus from now on, and where. */
export class LeakTracker implements Probe {
  readonly #view: BusView;
  readonly #sites: CallSiteProbe;
  /** The new rows that have not ended, oldest first, each with its site. */
  readonly #siteByNewRow = new Map<RowPointer, string | undefined>();
  /** The older rows that have ended, by their bag. */
  readonly #endedByBag = new Map<object, RowInfo[]>();
  readonly #retained = new WeakMap<object, Leftover>();
  /** The targets that each class had a retained event for already. */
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

  /** What is left. One that only took the place of its like, as in a chain of timers, is not. */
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
