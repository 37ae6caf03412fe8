import type { Subscription } from '../../index.js';

/** One source line with a lifetime bug. */
export interface Finding {
  /**
   * The kind of bug. The first four can occur in any game, and the rest in a game that uses Knell.
   *
   * - `destroyed`, `stopped scene`: something runs for an object or a scene that has ended.
   * - `off stage`: something keeps changing an object that was removed.
   * - `growing`: each restart or reuse leaves one more behind.
   * - `unused wait`: a wait for a generator, such as `sleep`, was discarded or awaited.
   * - `missed event`: a `once` or a wait missed its event during a pause, and still waits.
   * - `stopped tween`: Knell stopped a tween that is being awaited.
   * - `ignored parent`: `bagFor` ignored a parent bag.
   * - `ended by leaving`: a timer or script was ended in its first frame, because its owner left.
   * - `cannot pause`: an owned thing cannot pause or slow down with its bag.
   */
  readonly reason:
    | 'destroyed'
    | 'stopped scene'
    | 'off stage'
    | 'growing'
    | 'unused wait'
    | 'missed event'
    | 'stopped tween'
    | 'ignored parent'
    | 'ended by leaving'
    | 'cannot pause';
  /** What happened, as a sentence. */
  readonly message: string;
  /** What to write instead, with the engine's own calls and with Knell. */
  readonly remedy: string;
  /** The line that started the thing, as `file:line:column`. */
  readonly site: string;
  /** How many listeners, timers, tweens or calls from that line have had the bug. */
  readonly count: number;
}

/** The options of `audit`. */
export interface AuditOptions {
  /** The `gsap` object, so that its tweens and its ticker are watched too. */
  readonly gsap?: { readonly globalTimeline: object; readonly ticker: object } | undefined;
  /** Is called once for each new finding, in place of the warning in the console. */
  readonly onFinding?: ((finding: Finding) => void) | undefined;
}

/** The result of `audit`. Disposing it restores everything that the audit wrapped. */
export interface Audit extends Subscription {
  /** The findings so far, oldest first. You can still read them after `dispose()`. */
  readonly findings: readonly Finding[];
}
