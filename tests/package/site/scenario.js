import './without-dispose.js';
import { Entity, EventBus, GameEvent } from 'knell';
import { Profiler } from 'knell/profiler';

class Won extends GameEvent('Won') {}
class Lost extends GameEvent('Lost') {}

function evalWorks() {
  try {
    // oxlint-disable-next-line no-eval
    return globalThis.eval('true');
  } catch {
    return false;
  }
}

const bus = new EventBus();
const profiler = new Profiler(bus);
const heard = [];
const entity = new Entity(bus);
entity.subscriptions.on(Won, () => heard.push('won')).on(Lost, () => heard.push('lost'));
bus.emit(new Won());
bus.emit(new Lost());
entity[Symbol.for('Symbol.dispose')]();
bus.emit(new Won());

export const result = {
  heard,
  profiled: profiler
    .endFrame()
    .events.filter((event) => event.deliveries)
    .map((event) => event.name)
    .sort(),
  left: bus.listenerCount(),
  minified: Won.name !== 'Won',
  evalWorks: evalWorks(),
};
