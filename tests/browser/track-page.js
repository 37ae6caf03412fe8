import { EventBus, GameEvent, Tick } from 'knell';
import { Profiler } from 'knell/profiler';

class Input extends GameEvent('Input') {}

const bus = new EventBus();
const profiler = new Profiler(bus, { devtoolsTrack: true });
bus.on(Input, function steer() {});
bus.on(Tick, function simulate() {
  const end = performance.now() + 1;
  while (performance.now() < end);
});

globalThis.play = async (frames) => {
  for (let frame = 0; frame < frames; frame++) {
    await new Promise((resolve) => setTimeout(resolve));
    profiler.beginFrame();
    bus.emit(new Input());
    bus.emit(new Tick(16));
    profiler.endFrame();
  }
  return profiler.toTrace().traceEvents;
};
