import type {
  BusView,
  ChannelInfo,
  Probe,
  Row,
  RowInfo,
  RowPointer,
} from '../../core/internal/tools.js';
import { isMadeByUser } from '../profiler/census.js';
import { channelName, handlerName, kindOf } from '../profiler/names.js';
import type { Sites } from '../profiler/sites.js';

/** Something that an action made and did not end. */
export interface Leftover {
  readonly _what: string;
  readonly _site: string | undefined;
}

function describe(facts: RowInfo): string {
  const name = handlerName(kindOf(facts._owner)?.name, facts._handler.name);
  const what = facts._channel ? `subscription to ${channelName(facts._channel)}` : facts._kind;
  return `${facts._listening ? '' : 'paused '}${what}: ${name}`;
}

/** A closure is new each time that its line runs, so functions are compared by their text. */
const isRenewal = (fresh: RowInfo, old: RowInfo): boolean =>
  fresh._kind === old._kind &&
  fresh._channel === old._channel &&
  Object.is(fresh._target, old._target) &&
  String(fresh._handler) === String(old._handler);

const targetOf = (event: object): unknown => (event as { target?: unknown }).target ?? undefined;

/** Notes what is made and retained on a bus from now on, and where. */
export class Ledger implements Probe {
  readonly #view: BusView;
  readonly #sites: Sites;
  /** The new rows that have not ended, oldest first, each with its site. */
  readonly #made = new Map<RowPointer, string | undefined>();
  /** The older rows that have ended, by their bag. */
  readonly #ended = new Map<object, RowInfo[]>();
  readonly #retained = new WeakMap<object, Leftover>();
  /** The targets that each class had a retained event for already. */
  readonly #retainedBefore = new Map<unknown, Set<unknown>>();

  constructor(view: BusView, sites: Sites) {
    this.#view = view;
    this.#sites = sites;
    for (const event of view._allRetained()) {
      const targets = this.#retainedBefore.get(event.constructor) ?? new Set();
      this.#retainedBefore.set(event.constructor, targets.add(targetOf(event)));
    }
  }

  made(row: Row): void {
    if (!isMadeByUser(this.#view._describe(row))) return;
    this.#made.set(this.#view._ensurePointer(row), this.#sites._current);
  }

  ending(row: Row): void {
    const facts = this.#view._describe(row);
    if (!isMadeByUser(facts) || this.#made.delete(this.#view._ensurePointer(row))) return;
    const ended = this.#ended.get(facts._bag);
    if (ended) ended.push(facts);
    else this.#ended.set(facts._bag, [facts]);
  }

  retain(channel: ChannelInfo, event: object): void {
    if (this.#retainedBefore.get(event.constructor)?.has(targetOf(event))) return;
    const what = `retained ${channelName(channel)}`;
    this.#retained.set(event, { _what: what, _site: this.#sites._current });
  }

  /** What is left. One that only took the place of its like, as in a chain of timers, is not. */
  _close(): Leftover[] {
    const rows = [...this.#made].flatMap(([ticket, site]) => {
      const facts = this.#view._describe(ticket._row);
      const ended = this.#ended.get(facts._bag) ?? [];
      const renewed = ended.findIndex((old) => isRenewal(facts, old));
      if (renewed < 0) return { _what: describe(facts), _site: site };
      ended.splice(renewed, 1);
      return [];
    });
    return [
      ...rows,
      ...this.#view._allRetained().flatMap((event) => this.#retained.get(event) ?? []),
    ];
  }
}
