import type { TweenAdapter } from '../extend/index.js';
import { looksLike } from './members.js';

/** The members of Motion's playback controls that are used here. Most of them are optional. */
interface MotionControls {
  readonly state: string;
  speed: number;
  /** The controls of several targets or values hold their parts in one of these two. */
  readonly group?: MotionControls;
  readonly animations?: readonly MotionControls[];
  /** One part can animate several values, each with its own options. */
  readonly tracks?: readonly MotionControls[];
  readonly options?: { readonly repeat?: number };
  readonly value?: { readonly owner?: { flush?(): void } };
  /** The subscription of a part to Motion's frame loop. */
  readonly driver?: { start(): void; stop(): void };
  tick?(timestamp: number): void;
  attachTimeline(): void;
  play(): void;
  pause(): void;
  stop(): void;
  complete(): void;
}

/**
 * The `state` of a group is only that of its first part, and its `play` restarts the parts that
 * have finished. So the adapter works on the parts.
 */
function partsOf(controls: MotionControls): readonly MotionControls[] {
  // Reading the state makes a timeline build its group.
  void controls.state;
  return (controls.group ?? controls).animations ?? [controls];
}

const tracksOf = (controls: MotionControls): MotionControls[] =>
  partsOf(controls).flatMap((part) => part.tracks ?? part);

/**
 * Motion writes the last values of an animation in its next frame. By then the target may be a
 * destroyed sprite, and the error would stop Motion's frame loop. So we write them now.
 */
function writeValuesNow(controls: MotionControls): void {
  for (const track of tracksOf(controls)) track.value?.owner?.flush?.();
}

export function adaptMotion(controls: object): TweenAdapter | undefined {
  if (!looksLike<MotionControls>(controls, 'attachTimeline', 'complete')) return undefined;
  const partsThatAre = (...states: string[]): MotionControls[] =>
    partsOf(controls).filter((part) => states.includes(part.state));
  return {
    name: 'Motion animation',
    stop() {
      controls.stop();
      writeValuesNow(controls);
    },
    finish() {
      for (const part of partsThatAre('running', 'paused')) {
        part.complete();
        part.tick?.(0);
      }
      writeValuesNow(controls);
    },
    isDone: () => partsThatAre('running', 'paused').length === 0,
    hasCompleted: () => partsThatAre('idle').length === 0,
    isEndless: () => tracksOf(controls).some((track) => track.options?.repeat === Infinity),
    isPaused: () => partsThatAre('running').length === 0,
    setPaused(paused) {
      if (paused) for (const part of partsThatAre('running')) part.pause();
      else for (const part of partsThatAre('paused')) part.play();
    },
    getSpeed: () => controls.speed,
    setSpeed: (speed) => void (controls.speed = speed),
    detach() {
      for (const part of partsOf(controls)) part.driver?.stop();
      return () => partsOf(controls).forEach((part) => part.driver?.start());
    },
  };
}
