import { callAll } from '../share.js';
import { patch } from '../patch.js';
import { type Gsap, type GsapAnimation, type GsapTimeline, isTimeline, tweensIn } from './types.js';

/** GSAP rounds its times to a tenth of this many seconds. */
const ROUNDING = 1e-6;

/**
 * Slows, freezes and detaches the children of GSAP's global timeline. An animation's time is the
 * global time minus its start time, so this class moves the start time on each frame. The
 * animation's own `paused()` and `timeScale()` stay the user's.
 */
export class Playback {
  readonly root: GsapTimeline;
  /** Whether this class is adding an animation to the global timeline, which is not a replay. */
  isReattaching = false;
  /** The animations whose rate is not 1, except for the detached ones. */
  readonly #rates = new Map<GsapAnimation, number>();
  /**
   * The animations that have been frozen. They keep their own `render`, because deleting it made
   * each pause several times as slow.
   */
  readonly #wrapped = new WeakSet<GsapAnimation>();
  #detachedByTarget = new WeakMap<object, Set<GsapAnimation>>();
  /** What must wait until the global timeline has rendered. It exists only during that render. */
  #afterRender: (() => void)[] | undefined;
  readonly #unpatch: () => void;
  readonly #wakeTicker: () => void;

  constructor({ globalTimeline: root, core, utils }: Gsap, beforeRender: () => void) {
    this.root = root;
    // This getter wakes a sleeping ticker. Unlike `ticker.wake`, it gives a running one no extra tick.
    this.#wakeTicker = () => core.Animation.prototype.totalTime.call(root);
    this.#unpatch = callAll([
      patch(root, 'render', (render) => (...args) => {
        beforeRender();
        return this.#render(args[0] as number, () => render.apply(root, args));
      }),
      patch(root, 'getTweensOf', (getTweensOf) => (targets, onlyActive) => [
        ...(getTweensOf.call(root, targets, onlyActive) as GsapAnimation[]),
        ...this.#detachedTweensOf(utils.toArray(targets), onlyActive),
      ]),
      patch(root, 'clear', (clear) => (...args) => {
        this.#detachedByTarget = new WeakMap();
        return clear.apply(root, args);
      }),
    ]);
  }

  dispose(): void {
    this.#unpatch();
    for (const animation of this.#rates.keys()) this.setRate(animation, 1);
  }

  /** An animation that has completed or been killed has no parent. */
  isOnRoot(animation: GsapAnimation): boolean {
    return animation.parent === this.root;
  }

  isSlowed(animation: GsapAnimation): boolean {
    return this.#rates.has(animation);
  }

  setRate(animation: GsapAnimation, rate: number): void {
    if (rate === 1) this.#rates.delete(animation);
    else this.#rates.set(animation, rate);
    if (rate === 0) this.#freeze(animation);
  }

  /**
   * Takes a frozen animation out of the global timeline's list, and returns the function that puts
   * it back. The animation keeps its `parent`, so its own methods, such as `kill`, work as before.
   */
  detach(animation: GsapAnimation): () => void {
    const { root } = this;
    const index = this.#detachedByTarget;
    const targets = tweensIn(animation).flatMap((tween) => tween.targets!());
    let reattach: (() => void) | undefined;
    const unlink = (): void => {
      if (reattach || !this.isOnRoot(animation)) return;
      const [startTime, detachedAt] = [animation.startTime(), root.time()];
      root.remove(animation);
      animation.parent = root;
      this.#rates.delete(animation);
      for (const target of targets)
        index.set(target, (index.get(target) ?? new Set()).add(animation));
      reattach = () => {
        for (const target of targets) index.get(target)!.delete(animation);
        if (!this.isOnRoot(animation)) return;
        // The user has cleared the global timeline in the meantime.
        if (index !== this.#detachedByTarget) return root.remove(animation);
        this.#wakeTicker();
        if (animation.startTime() === startTime) postpone(animation, root.time() - detachedAt);
        this.#link(animation);
      };
    };
    this.#outsideRender(unlink);
    return () => (reattach ??= () => {})();
  }

  kill(animation: GsapAnimation): void {
    this.setRate(animation, 0);
    this.#outsideRender(() => {
      this.setRate(animation, 1);
      animation.kill();
    });
  }

  /** If a callback removes the next animation, GSAP skips all the others for that frame. */
  #outsideRender(removal: () => void): void {
    if (this.#afterRender) this.#afterRender.push(removal);
    else removal();
  }

  #link(animation: GsapAnimation): void {
    skipUnrenderedTime(animation);
    this.#rates.set(animation, 0);
    this.isReattaching = true;
    this.root.add(animation, animation.startTime() - animation.delay());
    this.isReattaching = false;
  }

  #freeze(animation: GsapAnimation): void {
    if (this.isOnRoot(animation)) skipUnrenderedTime(animation);
    if (this.#wrapped.has(animation)) return;
    this.#wrapped.add(animation);
    // GSAP takes a rounding error for progress, and would write the values and call `onUpdate`.
    patch(animation, 'render', (render) => (time, suppressEvents, force) => {
      if (this.#rates.get(animation) !== 0)
        return render.call(animation, time, suppressEvents, force);
      const tolerance = ROUNDING * Math.max(1, Math.abs(animation.timeScale()));
      const isSameTime = Math.abs((time as number) - animation.totalTime()) < tolerance;
      return isSameTime && !force ? animation : render.call(animation, time, suppressEvents, force);
    });
  }

  #render(time: number, render: () => unknown): unknown {
    // GSAP begins the render again when a callback removes the next animation.
    if (this.#afterRender) return render();
    const elapsed = time - this.root.time();
    for (const [animation, rate] of this.#rates) {
      if (this.isOnRoot(animation)) postpone(animation, elapsed * (1 - rate));
      else this.setRate(animation, 1);
    }
    const tasks: (() => void)[] = (this.#afterRender = []);
    try {
      return render();
    } finally {
      this.#afterRender = undefined;
      for (const task of tasks) task();
    }
  }

  #detachedTweensOf(targets: object[], onlyActive: unknown): GsapAnimation[] {
    const found = targets.flatMap((target) => [...(this.#detachedByTarget.get(target) ?? [])]);
    return [...new Set(found)].flatMap((animation) => {
      if (!this.isOnRoot(animation)) return [];
      if (isTimeline(animation)) return animation.getTweensOf(targets, onlyActive);
      return !onlyActive || animation.isActive() ? animation : [];
    });
  }
}

function postpone(animation: GsapAnimation, seconds: number): void {
  animation.startTime(animation.startTime() + seconds);
}

/**
 * Takes back the time that has passed for an animation and that it has not rendered yet, as when
 * another tween's callback pauses it in the middle of a frame. A first render that GSAP has put off
 * until the end of the frame cannot be taken back.
 */
function skipUnrenderedTime(animation: GsapAnimation): void {
  const seconds = (animation.rawTime() - animation.totalTime()) / animation.timeScale();
  if (seconds > ROUNDING && !Reflect.get(animation, '_lazy')) postpone(animation, seconds);
}
