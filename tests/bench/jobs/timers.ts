import { Entity, EventBus, Tick } from 'knell';
import { every } from 'knell/time';
// @ts-expect-error Its source has no types, and the package's bundle needs a page.
import PhaserClock from '../../../node_modules/phaser/src/time/Clock.js';
import { tally } from '../contestants/contestant.js';
import { medianMs } from './measure.js';
import { randomBelow } from './workloads.js';

const STEP_MS = 1000 / 60;
const OWNERS = 10_000;
const REPLACED = 100;

/** A way to give owners a repeating timer each. `spawn` returns what ends the owner and its timer. */
interface Timers {
  spawn(periodMs: number): { destroy(): void };
  step(): void;
}

function onTimer(this: { firings: number }): void {
  this.firings++;
  tally.calls++;
}

function onBus(start: (owner: Owner) => unknown): Timers {
  const bus = new EventBus();
  const tick = new Tick(STEP_MS);
  return {
    spawn(periodMs) {
      const owner = new Owner(bus, periodMs);
      start(owner);
      return owner;
    },
    step: () => bus.emit(tick),
  };
}

class Owner extends Entity {
  firings = 0;
  readonly periodMs: number;
  leftMs: number;

  constructor(bus: EventBus, periodMs: number) {
    super(bus);
    this.periodMs = this.leftMs = periodMs;
  }
}

function countDown(this: Owner, { deltaMs }: Tick): void {
  for (this.leftMs -= deltaMs; this.leftMs <= 0; this.leftMs += this.periodMs) onTimer.call(this);
}

function phaser(): Timers {
  const clock = new PhaserClock({ sys: { events: { once() {}, on() {} } } });
  class Sprite {
    firings = 0;
    timer: { remove(): void } | undefined;

    destroy(): void {
      this.timer!.remove();
    }
  }
  return {
    spawn(delay) {
      const sprite = new Sprite();
      sprite.timer = clock.addEvent({
        delay,
        loop: true,
        callback: onTimer,
        callbackScope: sprite,
      });
      return sprite;
    },
    step() {
      clock.preUpdate();
      clock.update(0, STEP_MS);
    },
  };
}

const WAYS = {
  every: () => onBus((owner) => every(owner, owner.periodMs, onTimer)),
  countdown: () => onBus((owner) => owner.subscriptions.on(Tick, countDown)),
  phaser,
};

/** A frame of a crowd with periods around a second, and how many times its timers fired in all. */
export function frame(_: unknown, way: keyof typeof WAYS): { ms: number; firings: number } {
  const timers = WAYS[way]();
  const pick = randomBelow(OWNERS);
  const spawn = () => timers.spawn(500.3 + pick() / 10);
  const owners = Array.from({ length: OWNERS }, spawn);
  function step(): void {
    for (let i = 0; i < REPLACED; i++) {
      const index = pick();
      owners[index]!.destroy();
      owners[index] = spawn();
    }
    timers.step();
  }
  return { ms: medianMs(step, 200), firings: tally.calls };
}

/** The time of that frame with `every`, for comparing two commits. */
export const everyFrame = (): number => frame(undefined, 'every').ms;

/** A tick that one handler receives, while this many timers wait. */
export function idleTick(_: unknown, waiting: number): number {
  const bus = new EventBus();
  const tick = new Tick(0.001);
  bus.on(Tick, () => void tally.calls++);
  for (let i = 0; i < waiting; i++) every(bus.bag({ firings: 0 }), 1e6 + i, onTimer);
  return medianMs(() => bus.emit(tick), 200_000);
}
