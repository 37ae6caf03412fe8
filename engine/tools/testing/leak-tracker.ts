import type {
  BusView,
  ChannelInfo,
  Probe,
  Row,
  RowInfo,
  RowPointer,
} from '../../core/internal/tools.js';
import type { SubscriptionBag } from '../../index.js';
import type { CallSiteProbe } from '../shared/call-site-probe.js';
import {
  className,
  classOf,
  hasHandler,
  labelOf,
  nameOfType,
  qualifiedName,
} from '../shared/names.js';

/** A subscription, resource or retained event that an action created and did not end. */
export interface Leftover {
  readonly _description: string;
  readonly _site: string | undefined;
}

function kindText(info: RowInfo): string {
  if (info._channel) return `subscription to ${nameOfType(info._channel._type)}`;
  if (info._kind === 'tween') return `tween (${labelOf(info)})`;
  if (info._kind !== 'listener') return info._kind;
  // A source that owns a weak bag may have been collected. Its key is then named in its place.
  return `listener for "${labelOf(info)}" on ${className(info._target as object)}`;
}

function describe(info: RowInfo): string {
  const owner = classOf(info._owner)?.name;
  const name = hasHandler(info) ? qualifiedName(owner, info._handler.name) : owner || '(no owner)';
  return `${info._listening ? '' : 'paused '}${kindText(info)}: ${name}`;
}

/**
 * Returns whether a new row is equivalent to one that has ended. Functions are compared by their
 * source text, because a closure is a different object each time that it is created.
 */
const isReplacement = (added: RowInfo, old: RowInfo): boolean =>
  added._kind === old._kind &&
  added._channel === old._channel &&
  added._name === old._name &&
  Object.is(added._target, old._target) &&
  String(added._handler) === String(old._handler);

const targetOf = (event: object): unknown => (event as { target?: unknown }).target ?? undefined;

/** Records what is created and retained on a bus, and by which line, for `assertNoLeaks`. */
export class LeakTracker implements Probe {
  readonly #view: BusView;
  readonly #sites: CallSiteProbe;
  /** The call site of each new row that has not ended, oldest first. */
  readonly #siteByNewRow = new Map<RowPointer, string | undefined>();
  /** The rows that existed before tracking began and have since ended, by scope. */
  readonly #endedByScope = new Map<object, RowInfo[]>();
  /** The scope of each bag that had rows when tracking began. A disposed bag has lost its parent. */
  readonly #scopeByOldBag = new WeakMap<object, object>();
  readonly #retained = new WeakMap<object, Leftover>();
  /** For each event class, the targets that had a retained event before tracking began. */
  readonly #retainedBefore = new Map<unknown, Set<unknown>>();

  constructor(view: BusView, sites: CallSiteProbe) {
    this.#view = view;
    this.#sites = sites;
    for (const row of view._allRows())
      this.#scopeByOldBag.set(view._bagAt(row), this.#scopeOf(view._bagAt(row)));
    for (const event of view._allRetained()) {
      const targets = this.#retainedBefore.get(event.constructor) ?? new Set();
      this.#retainedBefore.set(event.constructor, targets.add(targetOf(event)));
    }
  }

  made(row: Row): void {
    if (this.#view._isInternal(row)) return;
    this.#siteByNewRow.set(this.#view._ensurePointer(row), this.#sites._siteAt(row));
  }

  ending(row: Row): void {
    const view = this.#view;
    if (view._isInternal(row) || this.#siteByNewRow.delete(view._ensurePointer(row))) return;
    const info = view._describe(row);
    const scope = this.#scopeOf(info._bag);
    const ended = this.#endedByScope.get(scope);
    if (ended) ended.push(info);
    else this.#endedByScope.set(scope, [info]);
  }

  retain(channel: ChannelInfo, event: object): void {
    if (this.#retainedBefore.get(event.constructor)?.has(targetOf(event))) return;
    const description = `retained ${nameOfType(channel._type)}`;
    this.#retained.set(event, { _description: description, _site: this.#sites._current });
  }

  /**
   * Returns what was created and still exists. A row that only replaces an equivalent older row in
   * the same scope is not included. An example is a timer that starts itself again. The listener or
   * tween of a `waitFor` is included only if its script is.
   */
  _leftovers(): Leftover[] {
    const scripts: RowInfo[] = [];
    const rows = [...this.#siteByNewRow].flatMap(([pointer, site]) => {
      const info = this.#view._describe(pointer._row);
      const isLeft = info._isAwaited
        ? scripts.some((script) => script._bag === info._bag && script._handler === info._handler)
        : !this.#takeReplaced(info);
      if (!isLeft) return [];
      if (info._kind === 'script') scripts.push(info);
      return { _description: describe(info), _site: site };
    });
    return [
      ...rows,
      ...this.#view._allRetained().flatMap((event) => this.#retained.get(event) ?? []),
    ];
  }

  /** Removes one ended row that the new row replaces, and returns whether there was one. */
  #takeReplaced(added: RowInfo): boolean {
    const ended = this.#endedByScope.get(this.#scopeOf(added._bag)) ?? [];
    const replaced = ended.findIndex((old) => isReplacement(added, old));
    if (replaced >= 0) ended.splice(replaced, 1);
    return replaced >= 0;
  }

  /**
   * Returns the bag within which one row can replace another. That is the row's own bag, except
   * that a bag that uses `renew` shares its scope with its children of the same owner.
   */
  #scopeOf(bag: SubscriptionBag): object {
    const known = this.#scopeByOldBag.get(bag);
    if (known) return known;
    const parent = this.#view._parentOf(bag);
    const isShared = parent && this.#view._usesRenew(parent) && parent.owner === bag.owner;
    return isShared ? this.#scopeOf(parent) : bag;
  }
}
