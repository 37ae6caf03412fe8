/**
 * Finds the lines that leave one more listener, ticker callback, interval or endless tween behind
 * at each restart or reuse. A rising count alone proves nothing, because a pool grows too. So each
 * activity is tied to an occasion: its owner, or else the objects that entered as it was started.
 * The activity is left over if it is still running when its occasion has passed.
 */
import type { Activity, Report } from './activity.js';
import type { Arrival, ObjectRecord, Objects, Turn } from './objects.js';

/** How many occasions must each have left something behind. */
const MIN_OCCASIONS = 3;
/** An object that was removed and not destroyed may be in a cache, so it takes more of those. */
const MIN_ABANDONED = 6;
/** A guess about a callback that may end itself, such as a screen shake, waits three seconds. */
const SWEEPS_TO_END_ITSELF = 12;
/** How many running activities of one line are remembered. */
const MAX_STARTS = 100;
/** How many lines and event names are remembered for one source. */
const MAX_LINES = 500;

interface Start {
  readonly _activity: WeakRef<Activity>;
  readonly _turn: Turn;
  /** The owner and its life, if the owner is known. Otherwise the turn's arrivals stand in for it. */
  readonly _owner: Arrival | undefined;
  /** The value of `Objects._departures` at the start. */
  readonly _startedAt: number;
  readonly _sweep: number;
}

/** What one line has started on one source. */
interface Line {
  _starts: Start[];
  /** Whether any of it has ended. The line's code then does clean up, so no guess is made. */
  _hasEnded: boolean;
}

/** What has become of an object. */
type Fate = 'in use' | 'destroyed' | 'abandoned';

/** The activities that were left behind in one way, with one for each occasion. */
interface Evidence {
  readonly _owner: string;
  readonly _needed: number;
  readonly _byOccasion: Map<unknown, Activity>;
}

export class GrowthCheck {
  readonly #objects: Objects;
  readonly #report: Report;
  readonly #linesBySource = new WeakMap<object, Map<string, Line>>();
  /** The lines that have started something since the last sweep. */
  readonly #changed = new Set<Line>();

  constructor(objects: Objects, report: Report) {
    this.#objects = objects;
    this.#report = report;
  }

  /**
   * @param source - What holds the activity. Only the activities of one source can pile up.
   * @param code - Tells apart the callbacks that reach one line through a helper function.
   */
  _add(activity: Activity, source: object, owner: ObjectRecord | undefined, code: string): void {
    const lines = this.#linesBySource.get(source) ?? new Map<string, Line>();
    const key = `${activity._frame} ${activity._label} ${code}`;
    const line = lines.get(key) ?? { _starts: [], _hasEnded: false };
    const starts = line._starts;
    if (lines.size >= MAX_LINES) lines.clear();
    this.#linesBySource.set(source, lines.set(key, line));
    if (starts.length >= MIN_OCCASIONS - 1) this.#changed.add(line);
    if (starts.length >= MAX_STARTS) return;
    const objects = this.#objects;
    const turn = objects._currentTurn();
    if (!owner && starts.at(-1)?._turn === turn) return;
    starts.push({
      _activity: activity._ref,
      _turn: turn,
      _owner: owner && { _record: owner, _isFirst: true, _life: objects._lifeOf(owner) },
      _startedAt: objects._departures,
      _sweep: objects._sweeps,
    });
  }

  _sweep(): void {
    for (const line of this.#changed) {
      const running = line._starts.filter((start) => start._activity.deref()?._isRunning());
      line._hasEnded ||= running.length < line._starts.length;
      line._starts = running;
      const starts = running.filter((start) => start._owner || !line._hasEnded);
      const isTooEarly = starts.length > 0 && this.#mayEndItself(starts[0]!);
      if (isTooEarly) continue;
      this.#changed.delete(line);
      for (const { _owner: owner, _needed: needed, _byOccasion: left } of this.#weigh(starts)) {
        if (left.size < needed) continue;
        for (const activity of left.values()) this.#report(activity, 'growing', owner);
      }
    }
  }

  #mayEndItself({ _activity: ref, _owner: owner, _sweep: sweep }: Start): boolean {
    const isYoung = this.#objects._sweeps - sweep < SWEEPS_TO_END_ITSELF;
    return isYoung && !owner && ref.deref()!._isRegular;
  }

  #weigh(starts: readonly Start[]): Iterable<Evidence> {
    const evidence = new Map<unknown, Evidence>();
    const evidenceFor = (
      key: unknown,
      record: ObjectRecord,
      needed: number,
    ): Map<unknown, Activity> => {
      const found = evidence.get(key) ?? {
        _owner: record._className,
        _needed: needed,
        _byOccasion: new Map(),
      };
      evidence.set(key, found);
      return found._byOccasion;
    };
    for (const { _activity: ref, _turn: turn, _owner: owner } of starts) {
      const activity = ref.deref()!;
      const arrivals = owner ? [owner] : turn._arrivals;
      const created = arrivals.filter((each) => each._isFirst).map((each) => each._record);
      const fates = created.map((record) => this.#fateOf(record, activity, starts.at(-1)!));
      const isInUse = fates.includes('in use');
      const last = created.at(-1);
      if (last && !isInUse) {
        const isAbandoned = fates.includes('abandoned');
        const key = isAbandoned ? last._className : 'destroyed';
        evidenceFor(key, last, isAbandoned ? MIN_ABANDONED : MIN_OCCASIONS).set(turn, activity);
      }
      // A constructor, or a new object that is still in use, means that a pool or a cache has grown.
      if (!owner && (isInUse || turn._isTruncated || activity._isFromConstructor)) continue;
      for (const { _record: record, _life: life } of arrivals) {
        evidenceFor(record, record, MIN_OCCASIONS).set(life, activity);
      }
    }
    return evidence.values();
  }

  /** Tells what had become of an object by the time of the line's latest start. */
  #fateOf(record: ObjectRecord, activity: Activity, latest: Start): Fate {
    const chain = this.#objects._chainOf(record);
    const root = record._isDestroyed ? record : (chain.at(-1) ?? record);
    // A callback that is called regularly gets one call in which to end itself.
    const knownAt = Math.min(
      latest._startedAt,
      activity._isRegular ? activity._calledAt : Infinity,
    );
    if (!root._isRemoved || root._departure > knownAt) return 'in use';
    // A pool or a cache would have used the object again, rather than create another.
    if (chain.some((each) => each._hasReturned) && !root._isDestroyed) return 'in use';
    return root._isDestroyed ? 'destroyed' : 'abandoned';
  }
}
