/** The number of equal parts into which `trendsUp` divides a series. */
const PARTS = 6;
/** The last count must exceed the first count by at least this much. */
const MIN_GROWTH = 5;

/**
 * Detects growth in counts that also go up and down. The counts are divided into six equal parts.
 * A rise is the minimum of one part minus the minimum of the previous part. All of these must be
 * true:
 * - Every rise is positive. This excludes a count that grows briefly and then stays level.
 * - The minimum of part `n` is above the maximum of part `n - 2`. This excludes a count that only
 *   fluctuates.
 * - The last rise is at least half of the median rise. This excludes growth that is slowing down,
 *   as in an object pool that is nearly full.
 */
function trendsUp(counts: readonly number[]): boolean {
  const lows = Array.from({ length: PARTS }, () => Infinity);
  const highs = lows.map(() => 0);
  counts.forEach((count, index) => {
    const part = Math.floor((index * PARTS) / counts.length);
    lows[part] = Math.min(lows[part]!, count);
    highs[part] = Math.max(highs[part]!, count);
  });
  const rises = lows.slice(1).map((low, part) => low - lows[part]!);
  const medianRise = [...rises].sort((a, b) => a - b)[PARTS / 2 - 1]!;
  return (
    rises.every((rise) => rise > 0) &&
    lows.slice(2).every((low, part) => low > highs[part]!) &&
    rises.at(-1)! * 2 >= medianRise
  );
}

/**
 * Detects growth in steps, such as one step for each restart of a scene. The count must never fall,
 * and each third of the series must rise at least half as much as the steepest third.
 */
function stepsUp(counts: readonly number[]): boolean {
  const countAt = (thirds: number): number =>
    counts[Math.floor(((counts.length - 1) * thirds) / 3)]!;
  const rises = [0, 1, 2].map((third) => countAt(third + 1) - countAt(third));
  return (
    counts.every((count, index) => count >= (counts[index - 1] ?? 0)) &&
    Math.min(...rises) * 2 >= Math.max(...rises)
  );
}

/**
 * Returns whether a series of counts keeps growing, which suggests a leak. Each count is the size
 * of one group of subscriptions or resources at the end of a frame. The oldest count comes first.
 */
const keepsGrowing = (counts: readonly number[]): boolean =>
  counts.length >= PARTS &&
  counts.at(-1)! - counts[0]! >= MIN_GROWTH &&
  (trendsUp(counts) || stepsUp(counts));

/** Rises that are closer together than this many frames count as one step. */
const STEP_FRAMES = 60;
const MAX_STEPS = 64;
/** A report ends if the count has not risen for this many times as long as it took to find it. */
const PATIENCE = 5;

/** A level that the count has not fallen below since a frame. */
interface Step {
  readonly _frame: number;
  _level: number;
}

/** The counts of one group over time, and whether they keep growing. */
export class GrowthHistory {
  readonly #capacity: number;
  /** The count at the end of each kept frame, oldest first. */
  readonly #counts: number[];
  /** These reach back beyond the kept frames, so they show a count that rises once in each wave. */
  readonly #steps: Step[] = [{ _frame: 0, _level: 0 }];
  #frame = 0;
  /** While growth is being reported: the count that ends the report, and how long it may pause. */
  #report: { _floor: number; _patience: number } | undefined;
  #highest = 0;
  #highestFrame = 0;

  /** @param frames - How many frames have passed, in which the count was 0. */
  constructor(capacity: number, frames: number) {
    this.#capacity = capacity;
    this.#counts = Array.from({ length: frames }, () => 0);
  }

  _add(count: number): void {
    this.#frame++;
    if (this.#counts.push(count) > this.#capacity) this.#counts.shift();
    this.#updateSteps(count);
    if (count > this.#highest) [this.#highest, this.#highestFrame] = [count, this.#frame];
    const report = this.#report;
    if (report && (count <= report._floor || this.#frame - this.#highestFrame > report._patience)) {
      this.#report = undefined;
    }
  }

  /**
   * Once this has returned `true`, it does so until half of the growth is undone, or the count has
   * stood still for a long time. A report would otherwise come and go with the game's rhythm.
   */
  _isGrowing(): boolean {
    if (this.#report) return true;
    const start = keepsGrowing(this.#counts)
      ? { _frame: this.#frame - this.#counts.length, _level: this.#counts[0]! }
      : this.#steps.find((_, index) => this.#risesEvenlyFrom(index));
    if (!start) return false;
    [this.#highest, this.#highestFrame] = [this.#counts.at(-1)!, this.#frame];
    this.#report = {
      _floor: (start._level + this.#highest) / 2,
      _patience: PATIENCE * Math.max(this.#capacity, this.#frame - start._frame),
    };
    return true;
  }

  #updateSteps(count: number): void {
    const steps = this.#steps;
    while (steps.length > 1 && steps.at(-2)!._level >= count) steps.pop();
    const last = steps.at(-1)!;
    if (count <= last._level || this.#frame - last._frame < STEP_FRAMES) last._level = count;
    else if (steps.push({ _frame: this.#frame, _level: count }) > MAX_STEPS) steps.shift();
  }

  /**
   * Whether enough steps follow this one, spread evenly over a long time. A crowd that only drifts
   * also has such stretches, so the stretch must be most of the history, and end with a new record.
   */
  #risesEvenlyFrom(index: number): boolean {
    const steps = this.#steps.slice(index);
    const { _frame: first } = steps[0]!;
    const frames = this.#frame - first;
    const isLong = frames > Math.max(3 * this.#capacity, this.#frame / 2);
    const hasNewRecord = this.#frame - this.#highestFrame < frames / 3;
    if (steps.length <= PARTS || !isLong || !hasNewRecord) return false;
    const levels = Array.from({ length: PARTS + 1 }, (_, part) => {
      const end = first + (frames * part) / PARTS;
      return steps.filter((step) => step._frame <= end).at(-1)!._level;
    });
    const rises = levels.slice(1).map((level, part) => level - levels[part]!);
    return Math.min(...rises) * 1.5 >= Math.max(...rises);
  }
}
