import type { TweenAdapter } from '../extend/index.js';
import { getPrivate, looksLike, replaceForThisFrame } from './members.js';

/** The members of a tween of tween.js that are used here. */
interface TweenJs {
  update: (this: TweenJs, time?: number, autoStart?: boolean) => boolean;
  getId(): number;
  isPlaying(): boolean;
  isPaused(): boolean;
  resume(): void;
  stop(): void;
  stopChainedTweens(): void;
}

interface Group {
  add(tween: TweenJs): void;
  remove(tween: TweenJs): void;
}

/** What Knell adds to a tween, which has no speed of its own. */
interface Clock {
  speed: number;
  /** Whether the tween has been detached since its last update. That time does not count. */
  wasDetached: boolean;
  /** The last group that the tween was seen in. */
  group: Group | undefined;
  /** The tasks that wait for the current update to return, or `undefined` between updates. */
  afterUpdate: (() => void)[] | undefined;
}

const clocks = new WeakMap<TweenJs, Clock>();

const numberOf = (tween: TweenJs, name: string): number => getPrivate(tween, name);
const groupOf = (tween: TweenJs): Group | undefined => getPrivate(tween, '_group');
const wasStopped = (tween: TweenJs): boolean => getPrivate(tween, '_isChainStopped');
const hasStarted = (tween: TweenJs): boolean => getPrivate(tween, '_onStartCallbackFired');

/**
 * A game may pass any clock to `update`, so Knell does not know the time that `pause` and `resume`
 * need. Instead, each update moves the tween's start by the time that the tween should not play.
 */
function installClock(tween: TweenJs): Clock {
  const clock: Clock = {
    speed: 1,
    wasDetached: false,
    group: groupOf(tween),
    afterUpdate: undefined,
  };
  const { update } = tween;
  /** The time from the tween's start to its last update. It is unknown if Knell missed that one. */
  let lastElapsed = hasStarted(tween) && tween.isPlaying() ? undefined : Infinity;
  tween.update = (time = globalThis.performance.now(), autoStart) => {
    if (!tween.isPlaying() || tween.isPaused() || getPrivate(tween, '_goToEnd'))
      return update.call(tween, time, autoStart);
    const start = numberOf(tween, '_startTime');
    const elapsed = time - start;
    lastElapsed ??= elapsed;
    // The tween has been started again. The margin allows for rounding.
    if (elapsed < lastElapsed - 1e-3) lastElapsed = -numberOf(tween, '_delayTime');
    const speed = clock.wasDetached ? 0 : clock.speed;
    clock.wasDetached = false;
    Reflect.set(tween, '_startTime', start + (elapsed - lastElapsed) * (1 - speed));
    const tasks: (() => void)[] = (clock.afterUpdate = []);
    try {
      return speed === 0 || update.call(tween, time, autoStart);
    } finally {
      lastElapsed = tween.isPlaying() ? time - numberOf(tween, '_startTime') : Infinity;
      clock.afterUpdate = undefined;
      for (const task of tasks) task();
    }
  };
  clocks.set(tween, clock);
  return clock;
}

const clockOf = (tween: TweenJs): Clock => clocks.get(tween) ?? installClock(tween);

const nextOf = (tween: TweenJs): TweenJs[] => getPrivate(tween, '_chainedTweens');

/** The tween and all that follow it through `chain`, which may lead back to the tween. */
function chainOf(first: TweenJs): TweenJs[] {
  const chain = new Set([first]);
  for (const tween of chain) for (const next of nextOf(tween)) chain.add(next);
  return [...chain];
}

/** `earlier` holds the tweens that lead to this one. */
function isEndless(tween: TweenJs, earlier: Set<TweenJs>): boolean {
  if (earlier.has(tween) || numberOf(tween, '_initialRepeat') === Infinity) return true;
  earlier.add(tween);
  const result = nextOf(tween).some((next) => isEndless(next, earlier));
  earlier.delete(tween);
  return result;
}

/** A tween that was removed from its group says that it is playing, but never gets an update. */
function isLive(tween: TweenJs): boolean {
  const clock = clockOf(tween);
  const group = (clock.group = groupOf(tween) ?? clock.group);
  return (
    tween.isPlaying() &&
    (!group || tween.isPaused() || tween.getId() in getPrivate<object>(group, '_tweens'))
  );
}

/** Plays each repeat to its end, so that a yoyo ends on the right side. */
function finish(tween: TweenJs): void {
  tween.resume();
  while (tween.isPlaying()) {
    Reflect.set(tween, '_goToEnd', true);
    tween.update(numberOf(tween, '_startTime') + numberOf(tween, '_duration') + 1e-3);
  }
}

export function adaptTweenJs(first: object): TweenAdapter | undefined {
  if (!looksLike<TweenJs>(first, 'stopChainedTweens', 'isPaused')) return undefined;
  let { speed } = clockOf(first);
  const chain = (): TweenJs[] => chainOf(first);
  /** Runs a task now, or else once the update that is calling the user's code has returned. */
  const afterUpdate = (task: () => void): void => {
    const tasks = chain()
      .flatMap((tween) => [clockOf(tween).afterUpdate])
      .find(Boolean);
    if (tasks) tasks.push(task);
    else task();
  };
  return {
    name: 'tween.js tween',
    stop() {
      for (const tween of chain()) replaceForThisFrame(tween, '_onCompleteCallback', undefined);
      first.stop();
      // A tween that is stopped in its last update still starts the tweens that are chained to it.
      afterUpdate(() => chain().forEach((tween) => tween.stop()));
    },
    finish: () => afterUpdate(() => chain().forEach(finish)),
    isDone() {
      // The user may chain more tweens at any time.
      for (const tween of chain()) clockOf(tween).speed = speed;
      const hasBegun = first.isPlaying() || hasStarted(first) || wasStopped(first);
      return hasBegun && !chain().some(isLive);
    },
    hasCompleted: () => !chain().some((tween) => tween.isPlaying() || wasStopped(tween)),
    isEndless: () => isEndless(first, new Set()),
    getSpeed: () => speed,
    setSpeed(value) {
      speed = value;
      for (const tween of chain()) clockOf(tween).speed = speed;
    },
    detach() {
      const members = chain().map((tween) => ({ tween, group: groupOf(tween) }));
      for (const { tween, group } of members) {
        clockOf(tween).wasDetached = true;
        group?.remove(tween);
      }
      return () => members.forEach(({ tween, group }) => group?.add(tween));
    },
  };
}
