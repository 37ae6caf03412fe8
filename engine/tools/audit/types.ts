import type { Subscription } from '../../index.js';

/** One source line with a lifetime bug. */
export interface Finding {
  /**
   * The kind of bug. `destroyed` and `stopped scene` mean that something runs for an object or a
   * scene that has ended. `off stage` means that something keeps changing an object that was
   * removed. `growing` means that each restart or reuse leaves one more behind.
   */
  readonly reason: 'destroyed' | 'stopped scene' | 'off stage' | 'growing';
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
