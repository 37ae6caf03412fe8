import type {
  BusView,
  ChannelInfo,
  EndCause,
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
  nameOfLabel,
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
  if (info._kind === 'tween' || info._kind === 'factor') return `${info._kind} (${labelOf(info)})`;
  if (info._kind !== 'listener') return info._kind;
  // A source that owns a weak bag may have been collected. Its key is then named in its place.
  return `listener for ${nameOfLabel(labelOf(info))} on ${className(info._target as object)}`;
}

function describe(info: RowInfo): string {
  const owner = classOf(info._owner)?.name;
  const name = hasHandler(info) ? qualifiedName(owner, info._handler.name) : owner || '(no owner)';
  return `${kindText(info)}: ${name}`;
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

/** What the tracker knows about a row. Both times are values of the tracker's own counter. */
interface RowNote {
  /** When the row was created, or 0 if that was before tracking began. */
  readonly _madeAt: number;
  readonly _site: string | undefined;
  /** When its owner first left the stage with it. */
  _leftAt: number;
}

/** A row that exists when the action is over. */
interface RemainingRow extends RowNote {
  readonly _row: Row;
  readonly _info: RowInfo;
}

/**
 * Returns the rows that have piled up: their owner still has a row that the same code created in an
 * earlier life, before the owner left the stage.
 */
function piledUp(rows: readonly RemainingRow[]): Set<RemainingRow> {
  const firstLeftAt = new Map<unknown, Map<string, number>>();
  return new Set(
    rows.filter(({ _info: info, _site: site, _madeAt: madeAt, _leftAt: leftAt }) => {
      const key = `${describe(info)} ${hasHandler(info) ? String(info._handler) : site}`;
      const byKey = firstLeftAt.get(info._owner) ?? new Map<string, number>();
      const earlier = byKey.get(key) ?? Infinity;
      firstLeftAt.set(info._owner, byKey.set(key, Math.min(earlier, leftAt)));
      return earlier < madeAt;
    }),
  );
}

const targetOf = (event: object): unknown => (event as { target?: unknown }).target ?? undefined;

/** Records what is created and retained on a bus, and by which line, for `assertNoLeaks`. */
export class LeakTracker implements Probe {
  readonly #view: BusView;
  readonly #sites: CallSiteProbe;
  /** A note for each row that is new or has been off stage. A parked row may be collected. */
  readonly #notes = new WeakMap<RowPointer, RowNote>();
  #time = 0;
  /** The rows that existed before tracking began and have since ended, by scope. */
  readonly #endedByScope = new WeakMap<object, RowInfo[]>();
  /** The scope of each bag that had rows when tracking began. A disposed bag has lost its parent. */
  readonly #scopeByOldBag = new WeakMap<object, object>();
  readonly #retained = new WeakMap<object, Leftover>();
  /** For each event class, the targets that had a retained event before tracking began. */
  readonly #retainedBefore = new Map<unknown, Set<unknown>>();

  constructor(view: BusView, sites: CallSiteProbe) {
    this.#view = view;
    this.#sites = sites;
    for (const row of view._allRows()) {
      this.#scopeByOldBag.set(view._bagAt(row), this.#scopeOf(view._bagAt(row)));
      this.switched(row);
    }
    for (const event of view._allRetained()) {
      const targets = this.#retainedBefore.get(event.constructor) ?? new Set();
      this.#retainedBefore.set(event.constructor, targets.add(targetOf(event)));
    }
  }

  made(row: Row): void {
    if (this.#view._isInternal(row)) return;
    const pointer = this.#view._ensurePointer(row);
    // A row that has a note already is coming back from being parked.
    if (this.#notes.has(pointer)) return;
    const site = this.#sites._siteAt(row);
    this.#notes.set(pointer, { _madeAt: ++this.#time, _site: site, _leftAt: Infinity });
  }

  switched(row: Row): void {
    if (!this.#view._removedWith(row)) return;
    const pointer = this.#view._ensurePointer(row);
    const note = this.#notes.get(pointer) ?? { _madeAt: 0, _site: undefined, _leftAt: Infinity };
    note._leftAt = Math.min(note._leftAt, this.#time);
    this.#notes.set(pointer, note);
  }

  ending(row: Row, cause: EndCause): void {
    const view = this.#view;
    if (cause === 'parked') return this.switched(row);
    if (view._isInternal(row) || this.#notes.get(view._ensurePointer(row))?._madeAt) return;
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
   * tween of a `waitFor` is included only if its script is. An off-stage row keeps nothing alive, so
   * it is included only if it has piled up.
   */
  _leftovers(): Leftover[] {
    const view = this.#view;
    const remaining = this.#remainingRows();
    const piled = piledUp(remaining);
    const scripts: RowInfo[] = [];
    const rows = remaining.flatMap((each) => {
      const { _row: row, _info: info } = each;
      const isOffStage = view._removedWith(row) !== undefined;
      if (each._madeAt === 0 || (isOffStage && !piled.has(each))) return [];
      const isLeft = info._isAwaited
        ? scripts.some((script) => script._bag === info._bag && script._handler === info._handler)
        : !this.#takeReplaced(info);
      if (!isLeft) return [];
      if (info._kind === 'script') scripts.push(info);
      const state = isOffStage ? 'piled-up ' : info._listening ? '' : 'paused ';
      return { _description: state + describe(info), _site: each._site };
    });
    return [
      ...rows,
      ...this.#view._allRetained().flatMap((event) => this.#retained.get(event) ?? []),
    ];
  }

  /** Returns the rows that have a note, oldest first. */
  #remainingRows(): RemainingRow[] {
    const view = this.#view;
    return view
      ._allRows()
      .flatMap((row) => {
        const note = this.#notes.get(view._pointerAt(row)!);
        return note && !view._isOver(row) ? { ...note, _row: row, _info: view._describe(row) } : [];
      })
      .sort((a, b) => a._madeAt - b._madeAt);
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
