import type { Topic } from './lessons.js';

/** Time to read a lesson. */
const READING_MS = 10_000;
/** What the player does cuts in, but not this soon after the last thing that did. */
const MIN_PLAYER_LESSON_MS = 4000;
/** Nor does it cut in with a lesson that was up this lately, or fireballs would hide all else. */
const REPEAT_AFTER_MS = 40_000;
/** After this long, a thing has no longer just happened. */
const RECENT_MS = 5000;

/** Chooses, from hundreds of things a second, the one to explain. Times are real, not the game's. */
export class LessonScheduler {
  #topic: Topic;
  #showsPlayerAction = false;
  readonly #shownAt = new Map<Topic, number>();
  readonly #happenedAt = new Map<Topic, number>();
  #playerAction: { topic: Topic; at: number } | undefined;

  constructor(topic: Topic, now: number) {
    this.#topic = topic;
    this.show(topic, now);
  }

  reportTopic(topic: Topic, byPlayer: boolean, now: number): void {
    if (topic === this.#topic) return;
    if (!byPlayer) this.#happenedAt.set(topic, now);
    else if (this.#mayInterrupt(topic, now) || !this.#playerAction)
      this.#playerAction = { topic, at: now };
  }

  show(topic: Topic, now: number): void {
    this.#showsPlayerAction = topic === this.#playerAction?.topic;
    if (this.#showsPlayerAction) this.#playerAction = undefined;
    this.#topic = topic;
    this.#shownAt.set(topic, now);
    this.#happenedAt.delete(topic);
  }

  /** The topic that should be up now. */
  choose(now: number): Topic {
    if (this.#playerAction && now - this.#playerAction.at > READING_MS)
      this.#playerAction = undefined;
    const next = this.#nextTopic(now);
    if (next) this.show(next, now);
    return this.#topic;
  }

  #nextTopic(now: number): Topic | undefined {
    const shownForMs = now - this.#lastShown(this.#topic);
    const playerTopic = this.#playerAction?.topic;
    if (
      playerTopic &&
      this.#mayInterrupt(playerTopic, now) &&
      (!this.#showsPlayerAction || shownForMs >= MIN_PLAYER_LESSON_MS)
    )
      return playerTopic;
    if (shownForMs < READING_MS) return undefined;
    const recent = [...this.#happenedAt].filter(([, at]) => now - at <= RECENT_MS);
    const [leastRecentlyShown] = recent
      .map(([topic]) => topic)
      .sort((a, b) => this.#lastShown(a) - this.#lastShown(b));
    return playerTopic ?? leastRecentlyShown;
  }

  #mayInterrupt(topic: Topic, now: number): boolean {
    return now - this.#lastShown(topic) >= REPEAT_AFTER_MS;
  }

  #lastShown(topic: Topic): number {
    return this.#shownAt.get(topic) ?? -REPEAT_AFTER_MS;
  }
}
