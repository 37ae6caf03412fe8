/** A page without Pixi. Its frames take a millisecond, but for frame 40. */
import { EventBus, GameEvent } from 'knell';
import { mountOverlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';

class Markup extends GameEvent('<img src=x>') {}
class Lonely extends GameEvent('Lonely') {}

class Zombie {
  destroyed = false;
  onMarkup() {}
}

const bus = new EventBus();
const profiler = new Profiler(bus);
const zombie = new Zombie();
bus.bag(zombie).on(Markup, zombie.onMarkup);

function runFrames(count: number) {
  while (count-- > 0) {
    profiler.beginFrame();
    bus.emit(new Markup());
    bus.emit(new Lonely());
    const until = performance.now() + (profiler.frames.length === 40 ? 500 : 1);
    while (performance.now() < until);
    profiler.endFrame();
  }
}

const fixture = { runFrames, zombie, mountOverlay, profiler, overlay: mountOverlay(profiler) };
export type Fixture = typeof fixture;
Object.assign(window, { fixture });
