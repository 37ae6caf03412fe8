import { type EventHandle, EventHandler } from 'playcanvas';
import { named, Unit } from './peer.js';

/** `fire` under the name that the shared code calls: the same function, with no wrapper. */
class Emitter extends EventHandler {
  declare emit: EventHandler['fire'];
}
Emitter.prototype.emit = EventHandler.prototype.fire;

class Member extends Unit {
  readonly own = new Emitter();
  handles: EventHandle[] = [];
}

export default named(
  () => new Emitter(),
  Member,
  (bus) => ({
    join(unit) {
      unit.handles = [
        bus.on('step', unit.onStep, unit),
        bus.on('pause', unit.onOther, unit),
        bus.on('weather', unit.onOther, unit),
        bus.on('alarm', unit.onOther, unit),
        unit.own.on('hit', unit.onHit, unit),
      ];
    },
    leave(unit) {
      for (const handle of unit.handles) handle.off();
    },
  }),
);
