import { EventEmitter } from 'eventemitter3';
import { named, Unit } from './peer.js';

class Member extends Unit {
  readonly own = new EventEmitter();
}

export default named(
  () => new EventEmitter(),
  Member,
  (bus) => ({
    join(unit) {
      bus.on('step', unit.onStep, unit);
      bus.on('pause', unit.onOther, unit);
      bus.on('weather', unit.onOther, unit);
      bus.on('alarm', unit.onOther, unit);
      unit.own.on('hit', unit.onHit, unit);
    },
    leave(unit) {
      bus.off('step', unit.onStep, unit);
      bus.off('pause', unit.onOther, unit);
      bus.off('weather', unit.onOther, unit);
      bus.off('alarm', unit.onOther, unit);
      unit.own.off('hit', unit.onHit, unit);
    },
  }),
);
