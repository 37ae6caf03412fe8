import { createNanoEvents } from 'nanoevents';
import { ClosureUnit, named } from './peer.js';

class Member extends ClosureUnit {
  readonly own = createNanoEvents();
  unbinds: (() => void)[] = [];
}

export default named(
  () => createNanoEvents(),
  Member,
  (bus) => ({
    join(unit) {
      unit.unbinds = [
        bus.on('step', unit.step),
        bus.on('pause', unit.other),
        bus.on('weather', unit.other),
        bus.on('alarm', unit.other),
        unit.own.on('hit', unit.hit),
      ];
    },
    leave(unit) {
      for (const unbind of unit.unbinds) unbind();
    },
  }),
);
