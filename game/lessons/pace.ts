import type { Topic } from './lessons.js';

/** Time to read a lesson. */
const HOLD_MS = 10_000;
/** What the player does cuts in, but not this soon after the last thing that did. */
const GLANCE_MS = 4000;
/** Nor does it cut in with a lesson that was up this lately, or fireballs would hide all else. */
const FAMILIAR_MS = 40_000;
/** After this long, a thing has no longer just happened. */
const FRESH_MS = 5000;

/** Chooses, from hundreds of things a second, the one to explain. Times are real, not the game's. */
export class Pace {
  #topic: Topic;
  #isPlayers = false;
  readonly #shownAt = new Map<Topic, number>();
  readonly #happenedAt = new Map<Topic, number>();
  #deed: { topic: Topic; at: number } | undefined;

  constructor(topic: Topic, now: number) {
    this.#topic = topic;
    this.show(topic, now);
  }

  note(topic: Topic, byPlayer: boolean, now: number): void {
    if (topic === this.#topic) return;
    if (!byPlayer) this.#happenedAt.set(topic, now);
    else if (this.#isNew(topic, now) || !this.#deed) this.#deed = { topic, at: now };
  }

  show(topic: Topic, now: number): void {
    this.#isPlayers = topic === this.#deed?.topic;
    if (this.#isPlayers) this.#deed = undefined;
    this.#topic = topic;
    this.#shownAt.set(topic, now);
    this.#happenedAt.delete(topic);
  }

  /** The topic that should be up now. */
  choose(now: number): Topic {
    if (this.#deed && now - this.#deed.at > HOLD_MS) this.#deed = undefined;
    const next = this.#next(now);
    if (next) this.show(next, now);
    return this.#topic;
  }

  #next(now: number): Topic | undefined {
    const age = now - this.#lastShown(this.#topic);
    const deed = this.#deed?.topic;
    if (deed && this.#isNew(deed, now) && (!this.#isPlayers || age >= GLANCE_MS)) return deed;
    if (age < HOLD_MS) return undefined;
    const fresh = [...this.#happenedAt].filter(([, at]) => now - at <= FRESH_MS);
    const [stalest] = fresh
      .map(([topic]) => topic)
      .sort((a, b) => this.#lastShown(a) - this.#lastShown(b));
    return deed ?? stalest;
  }

  #isNew(topic: Topic, now: number): boolean {
    return now - this.#lastShown(topic) >= FAMILIAR_MS;
  }

  #lastShown(topic: Topic): number {
    return this.#shownAt.get(topic) ?? -FAMILIAR_MS;
  }
}
