import type { Topic } from './lessons.js';

/** How long a lesson stays visible, unless an action of the player interrupts it. */
const READING_MS = 10_000;
/** A lesson about an action of the player is not interrupted by another one for this long. */
const MIN_PLAYER_LESSON_MS = 4000;
/**
 * A lesson that was shown within this time cannot interrupt another. Otherwise a player who casts
 * many fireballs would only ever see the fireball lesson.
 */
const REPEAT_AFTER_MS = 40_000;
/** Something that happened longer ago than this is no longer explained. */
const RECENT_MS = 5000;

/**
 * Chooses which lesson to show. Hundreds of things happen each second, so the scheduler leaves each
 * lesson up long enough to be read, and prefers the player's own actions. All times are real time
 * in milliseconds, not game time.
 */
export class LessonScheduler {
  #topic: Topic;
  /** Whether the current lesson is about an action of the player. */
  #showsPlayerAction = false;
  /** When each topic's lesson last appeared. */
  readonly #shownAt = new Map<Topic, number>();
  /** When each topic last happened without the player causing it. */
  readonly #happenedAt = new Map<Topic, number>();
  /** An action of the player that is waiting for its lesson to be shown. */
  #playerAction: { topic: Topic; at: number } | undefined;

  constructor(topic: Topic, now: number) {
    this.#topic = topic;
    this.show(topic, now);
  }

  /** Records that something about `topic` has happened, and whether the player caused it. */
  reportTopic(topic: Topic, byPlayer: boolean, now: number): void {
    if (topic === this.#topic) return;
    if (!byPlayer) this.#happenedAt.set(topic, now);
    else if (this.#mayInterrupt(topic, now) || !this.#playerAction) {
      this.#playerAction = { topic, at: now };
    }
  }

  /** Makes `topic` the current lesson. */
  show(topic: Topic, now: number): void {
    this.#showsPlayerAction = topic === this.#playerAction?.topic;
    if (this.#showsPlayerAction) this.#playerAction = undefined;
    this.#topic = topic;
    this.#shownAt.set(topic, now);
    this.#happenedAt.delete(topic);
  }

  /** Moves on to another lesson if it is time to, and returns the topic that should be visible. */
  choose(now: number): Topic {
    if (this.#playerAction && now - this.#playerAction.at > READING_MS) {
      this.#playerAction = undefined;
    }
    const next = this.#nextTopic(now);
    if (next) this.show(next, now);
    return this.#topic;
  }

  /** Returns the topic to switch to, or `undefined` to keep the current one. */
  #nextTopic(now: number): Topic | undefined {
    const shownForMs = now - this.#lastShown(this.#topic);
    const playerTopic = this.#playerAction?.topic;
    if (
      playerTopic &&
      this.#mayInterrupt(playerTopic, now) &&
      (!this.#showsPlayerAction || shownForMs >= MIN_PLAYER_LESSON_MS)
    ) {
      return playerTopic;
    }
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
