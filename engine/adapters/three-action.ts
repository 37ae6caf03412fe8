import type { TweenAdapter } from '../extend/index.js';
import { getPrivate, looksLike } from './members.js';

type FinishListener = (event: { readonly action: unknown }) => void;

/** The members of three.js's `AnimationAction` that are used here. */
interface AnimationAction {
  paused: boolean;
  timeScale: number;
  readonly enabled: boolean;
  readonly clampWhenFinished: boolean;
  readonly time: number;
  readonly loop: number;
  readonly repetitions: number;
  isScheduled(): boolean;
  getClip(): { readonly duration: number };
  getMixer(): Record<
    `${'add' | 'remove'}EventListener`,
    (type: string, to: FinishListener) => void
  >;
  stop(): void;
}

interface PropertyMixer {
  readonly useCount: number;
  saveOriginalState(): void;
}

/** The value of three.js's `LoopOnce`. */
const LOOP_ONCE = 2200;

/**
 * Stopping an action gives its original value to each property that no other action animates. So we
 * first make the current pose the original one. A pause would keep the pose too, but the action
 * would then blend with the next one.
 */
function stop(action: AnimationAction): void {
  const properties = getPrivate<PropertyMixer[]>(action, '_propertyBindings');
  if (action.isScheduled())
    for (const property of properties) if (property.useCount === 1) property.saveOriginalState();
  action.stop();
}

export function adaptThreeAction(action: object): TweenAdapter | undefined {
  if (!looksLike<AnimationAction>(action, 'getMixer', 'isScheduled')) return undefined;
  const isAtEnd = (): boolean =>
    action.time === (action.timeScale < 0 ? 0 : action.getClip().duration);
  return {
    name: 'AnimationAction',
    stop: () => stop(action),
    // An action that finishes is disabled, or else paused if it is clamped.
    isDone: () =>
      !action.isScheduled() ||
      !action.enabled ||
      (action.paused && action.clampWhenFinished && isAtEnd()),
    hasCompleted: () => action.isScheduled() && isAtEnd(),
    isDestroyed: () => false,
    isEndless: () => action.loop !== LOOP_ONCE && action.repetitions === Infinity,
    isPaused: () => action.paused,
    setPaused: (paused) => void (action.paused = paused),
    getSpeed: () => action.timeScale,
    setSpeed: (speed) => void (action.timeScale = speed),
    onComplete(callback) {
      const listener: FinishListener = (event) => void (event.action === action && callback());
      action.getMixer().addEventListener('finished', listener);
      return () => action.getMixer().removeEventListener('finished', listener);
    },
  };
}
