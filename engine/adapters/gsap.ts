import type { TweenAdapter } from '../extend/index.js';
import { guardAwait, type Thenable } from './gsap-await.js';
import { callAfter, getPrivate, looksLike, replaceForThisFrame } from './members.js';

/** The members of a GSAP tween or timeline that are used here. */
interface GsapTween extends Thenable {
  readonly parent: GsapTimeline | null | undefined;
  /** The inner timeline of a tween with `stagger` or `keyframes`. */
  readonly timeline?: GsapTween;
  vars: Record<string, (() => void) | undefined>;
  timeScale(value?: number): number;
  paused(value?: boolean): boolean;
  reversed(): boolean;
  rawTime(): number;
  totalDuration(): number;
  totalProgress(value?: number): number;
  /** Only a tween has this. */
  targets?(): unknown[];
  /** Only a timeline has this. */
  getChildren?(nested: boolean): GsapTween[];
  kill(): void;
}

interface GsapTimeline extends GsapTween {
  readonly autoRemoveChildren: boolean;
  smoothChildTiming: boolean;
  time(): number;
  totalTime(value?: number): number;
  add(child: GsapTween, position: number): void;
}

const COMPLETION_CALLBACKS = ['onComplete', 'onReverseComplete'];

/** GSAP gives an endless animation a duration of 1e10 seconds, or more. */
const ENDLESS_SECONDS = 1e9;

/** The tween's timelines, from its parent up. The last is the global one, unless the tween is done. */
const ancestorsOf = ({ parent }: GsapTween): GsapTimeline[] =>
  parent ? [parent, ...ancestorsOf(parent)] : [];

const isAtEnd = (tween: GsapTween): boolean => tween.totalProgress() === (tween.reversed() ? 0 : 1);

/** Whether a timeline has a tween of an object. The target of a `call` is a function. */
const hasTargets = (tween: GsapTween): boolean | undefined =>
  tween.getChildren?.(true).some((child) => typeof child.targets?.()[0] === 'object');

/**
 * Runs an action that pauses, scales or moves a tween. Inside a timeline, a tween keeps its start
 * time and jumps to match it, unless the timeline has `smoothChildTiming`.
 */
function withoutJump(tween: GsapTween, action: () => void): void {
  const ancestors = isAtEnd(tween) ? [] : ancestorsOf(tween);
  const timelines = ancestors.filter((timeline) => !timeline.smoothChildTiming);
  const completed = timelines.find((timeline) => !timeline.parent && isAtEnd(timeline));
  for (const timeline of timelines) timeline.smoothChildTiming = true;
  try {
    action();
    // A timeline makes room for a tween that has moved when its duration is next read.
    for (const timeline of timelines) timeline.totalDuration();
    // A timeline that has completed without the tween plays again once its time is set.
    completed?.totalTime(completed.totalTime());
  } finally {
    for (const timeline of timelines) timeline.smoothChildTiming = false;
  }
}

function pause(tween: GsapTween): void {
  const time = tween.rawTime();
  tween.paused(true);
  // A tween that has not begun resumes from this time. GSAP allows for a `delay` here, but not for
  // the time until the tween's turn in a timeline.
  Reflect.set(tween, '_pTime', Math.min(time, 0));
}

/**
 * GSAP delays a tween's first write until the end of the frame. `kill` does not cancel that write
 * for the start values of `from`, or for inner tweens, and the write would throw on a destroyed
 * Pixi sprite. No public method cancels the write, so we use GSAP's private fields.
 */
function cancelLazyRenders(tween: GsapTween): void {
  Reflect.set(tween, '_lazy', 0);
  const parts = tween.getChildren?.(false) ?? [
    tween.timeline,
    getPrivate<GsapTween>(tween, '_startAt'),
  ];
  for (const part of parts) if (part) cancelLazyRenders(part);
}

function stop(tween: GsapTween): void {
  if (isAtEnd(tween)) {
    const vars = { ...tween.vars, onComplete: undefined, onReverseComplete: undefined };
    replaceForThisFrame(tween, 'vars', vars);
  }
  // A timeline that is killed from a callback still renders its later children, unless it is paused.
  tween.paused(true);
  tween.kill();
  cancelLazyRenders(tween);
}

/**
 * Moves the tween from the global timeline to a timeline that nothing else refers to. If it had no
 * parent, it would look as if it had been killed.
 */
function detach(tween: GsapTween): () => void {
  const { parent } = tween;
  if (!parent?.autoRemoveChildren) return () => {};
  const holder: GsapTimeline = Reflect.construct(parent.constructor, [
    { autoRemoveChildren: true },
  ]);
  holder.kill();
  holder.add(tween, 0);
  return () => void (tween.parent === holder && parent.add(tween, parent.time()));
}

export function adaptGsap(tween: object): TweenAdapter | undefined {
  if (!looksLike<GsapTween>(tween, 'kill', 'totalProgress')) return undefined;
  const isEmpty = (): boolean => !getPrivate(tween, '_first');
  let isUnfilled = !!tween.getChildren && isEmpty();
  let hadTargets = hasTargets(tween);
  let isPausedByKnell = false;

  /**
   * A tween that completes or is killed is removed from the global timeline. We recognize that
   * timeline by its `autoRemoveChildren` flag.
   */
  const isDone = (): boolean => {
    const root = ancestorsOf(tween).at(-1);
    if (root?.autoRemoveChildren) {
      isUnfilled &&= isEmpty();
      return false;
    }
    // A timeline completes without its paused children, and returns when one of them resumes.
    if (root) return !(isPausedByKnell && isAtEnd(root) && !isAtEnd(tween));
    // An empty timeline completes in its first frame, and returns when it is filled or resumed.
    return !(isUnfilled && getPrivate(tween, '_initted') && (isEmpty() || tween.paused()));
  };

  // A timeline reaches its end even if `killTweensOf` has taken all of its tweens.
  const hasCompleted = (): boolean => isAtEnd(tween) && !(hadTargets && !hasTargets(tween));

  return {
    name: 'GSAP tween',
    stop: () => stop(tween),
    finish: () =>
      withoutJump(tween, () => {
        tween.paused(false);
        tween.totalProgress(tween.reversed() ? 0 : 1);
      }),
    isDone,
    hasCompleted,
    isAtEnd: () => !tween.reversed() && isAtEnd(tween),
    isEndless: () => tween.totalDuration() >= ENDLESS_SECONDS,
    isPaused: () => tween.paused(),
    setPaused(paused) {
      isPausedByKnell = paused;
      if (paused) pause(tween);
      else withoutJump(tween, () => tween.paused(false));
    },
    getSpeed: () => tween.timeScale(),
    setSpeed(speed) {
      // A change of speed would put a killed tween back on its timeline, unless the tween is paused.
      if (isDone() && !isAtEnd(tween)) tween.paused(true);
      // GSAP scales the rest of a delay only when it resumes a tween.
      const isInDelay = !tween.paused() && !isDone() && tween.rawTime() < 0;
      withoutJump(tween, () => {
        if (isInDelay) pause(tween);
        tween.timeScale(speed);
        if (isInDelay) tween.paused(false);
      });
    },
    detach: () => detach(tween),
    onComplete(callback) {
      hadTargets ||= hasTargets(tween);
      // The user may have passed the same `vars` object to other tweens, so we change a copy.
      const vars = (tween.vars = { ...tween.vars });
      // GSAP also calls `onReverseComplete` when the user rewinds a tween that plays forward.
      const unhooks = COMPLETION_CALLBACKS.map((name) =>
        callAfter(vars, name, callback, hasCompleted),
      );
      return () => unhooks.forEach((unhook) => unhook());
    },
    guardAwait: (watchOwners) => guardAwait(tween, watchOwners),
  };
}
