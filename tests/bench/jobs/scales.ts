/** What time scales cost, with 10,000 entities under one scene. */
import { Entity, EventBus, Tick } from 'knell';
import { every } from 'knell/time';
import { tally } from '../contestants/contestant.js';
import { bytesInUse, heapAfterCollection, medianMs } from './measure.js';
import { expectCalls } from './workloads.js';

const CROWD = 10_000;

class Unit extends Entity {
  isMoving = false;

  onTick({ deltaMs }: Tick): void {
    this.isMoving = deltaMs > 0;
    tally.calls++;
  }
}

/** A scene whose entities each have a `Tick` handler, and a timer that never falls due. */
function createScene(scale: number) {
  const bus = new EventBus();
  const scene = bus.bag();
  for (let i = 0; i < CROWD; i++) {
    const unit = new Unit(scene);
    unit.subscriptions.on(Tick, unit.onTick);
    every(unit, 1e9 + i, () => {});
  }
  scene.timeScale = scale;
  const emit = (): unknown => bus.emit(new Tick(1000 / 60));
  return { scene, tick: () => expectCalls(CROWD, emit) };
}

export const tickTime = (_: unknown, scale: number): number =>
  medianMs(createScene(scale).tick, 300);

/** The bytes that a scaled tick allocates, for each handler that it calls. */
export function bytesPerHandler(): number {
  const { tick } = createScene(0.5);
  medianMs(tick, 100);
  const before = heapAfterCollection();
  for (let i = 0; i < 1000; i++) tick();
  return (bytesInUse() - before) / 1000 / CROWD;
}

/** A frame in which the scene's scale is changed, or the scene is disabled and enabled. */
export function changeTime(_: unknown, change: 'scale' | 'toggle'): number {
  const { scene, tick } = createScene(1);
  let frames = 0;
  return medianMs(() => {
    if (change === 'scale') scene.timeScale = 0.2 + (frames++ % 60) / 100;
    else {
      scene.disable();
      scene.enable();
    }
    tick();
  }, 20);
}
