import { Activity } from './activity.js';
import { KINDS } from './kinds.js';
import type { Monitor } from './monitor.js';
import { watchFunctionList } from './watch-function-list.js';
import { type TweenLibrary, TweenWatcher } from './watch-tweens.js';

/** The members of a GSAP tween or timeline that are used here. */
interface Animation {
  readonly parent: Animation | null | undefined;
  readonly autoRemoveChildren?: boolean;
  paused(): boolean;
  totalDuration(): number;
  /** Only a tween has this. */
  targets?(): unknown[];
  // Only a timeline has these.
  getChildren?(nested: boolean): Animation[];
  recent(): Animation | null;
}

/** GSAP gives an endless animation a duration of 1e10 seconds. */
const ENDLESS_SECONDS = 1e9;

/** An animation that has ended is no longer under the global timeline, which has this flag. */
const isPlaying = (animation: Animation): boolean =>
  !animation.paused() &&
  (animation.parent ? isPlaying(animation.parent) : !!animation.autoRemoveChildren);

const isEndless = (animation: Animation | null | undefined): boolean =>
  !!animation?.parent &&
  (animation.totalDuration() >= ENDLESS_SECONDS || isEndless(animation.parent));

const GSAP: TweenLibrary<Animation> = {
  _kind: KINDS._gsapTween,
  _stepMethod: 'render',
  // `killTweensOf` leaves an empty timeline behind, which does nothing.
  _isRunning: (animation) => isPlaying(animation) && animation.getChildren?.(false).length !== 0,
  _isEndless: isEndless,
};

export function watchGsap(
  monitor: Monitor,
  gsap: { globalTimeline: object; ticker: object },
): void {
  const { _patches: patches, _sites: sites } = monitor;
  if (!patches._claim(gsap, 'gsap')) return;
  const watcher = new TweenWatcher(monitor, GSAP);
  for (const holder of [gsap, Object.getPrototypeOf(gsap.globalTimeline) as object]) {
    for (const name of ['to', 'from', 'fromTo']) {
      patches._wrapTraced(holder, name, (method, self, args, trace) => {
        const animation = method.apply(self, args) as Animation;
        const frame = sites._userFrame(trace);
        // A timeline's method returns the timeline, whose latest child is the new tween.
        const tween = animation.targets ? animation : animation.recent();
        const isGlobal = animation === gsap.globalTimeline;
        // The global timeline has already dropped a tween that takes no time.
        if (frame && tween?.targets)
          watcher._add(isGlobal ? tween : animation, tween.targets(), frame);
        return animation;
      });
    }
  }
  // The callback itself is not wrapped, because `killTweensOf` finds a delayed call by its callback.
  patches._wrapTraced(gsap, 'delayedCall', (method, self, args: [number, Function], trace) => {
    const call = method.apply(self, args) as Animation;
    const frame = sites._userFrame(trace);
    if (!frame) return call;
    const activity = new Activity(KINDS._gsapDelay, frame, isPlaying.bind(undefined, call));
    patches._wrap(call, 'render', (render, tween, values) =>
      monitor._call(activity, undefined, render, tween, values),
    );
    monitor._addCallback(activity, { _source: gsap, _callback: args[1] });
    return call;
  });
  watchFunctionList(monitor, gsap.ticker, {
    _kind: KINDS._gsapTicker,
    _add: 'add',
    _others: ['remove'],
    _position: 0,
    _listOf: (ticker) => Reflect.get(ticker, '_listeners') as Function[],
  });
}
