/** Knell as the README teaches it: `connect`, `bagFor`, `DataEvent` and a call for each handler. */
import { DataEvent, EventBus, GameEvent, Tick } from 'knell';
import {
  onHit,
  onNotice,
  onOther,
  onTick,
  type Sprite,
  type SpriteContestant,
} from './sprite-contestant.js';

class Pause extends GameEvent('Pause') {}
class Weather extends GameEvent('Weather') {}
class Hit extends DataEvent('Hit')<{ target: Sprite; amount: number }> {}

interface Notice {
  x: number;
  y: number;
  amount: number;
}

class Notice0 extends DataEvent('Notice0')<Notice> {}
class Notice1 extends DataEvent('Notice1')<Notice> {}
class Notice2 extends DataEvent('Notice2')<Notice> {}
class Notice3 extends DataEvent('Notice3')<Notice> {}
class Notice4 extends DataEvent('Notice4')<Notice> {}
class Notice5 extends DataEvent('Notice5')<Notice> {}
class Notice6 extends DataEvent('Notice6')<Notice> {}
class Notice7 extends DataEvent('Notice7')<Notice> {}
class Notice8 extends DataEvent('Notice8')<Notice> {}
class Notice9 extends DataEvent('Notice9')<Notice> {}
class Notice10 extends DataEvent('Notice10')<Notice> {}
class Notice11 extends DataEvent('Notice11')<Notice> {}
class Notice12 extends DataEvent('Notice12')<Notice> {}
class Notice13 extends DataEvent('Notice13')<Notice> {}
class Notice14 extends DataEvent('Notice14')<Notice> {}
class Notice15 extends DataEvent('Notice15')<Notice> {}

const NOTICES = [
  Notice0,
  Notice1,
  Notice2,
  Notice3,
  Notice4,
  Notice5,
  Notice6,
  Notice7,
  Notice8,
  Notice9,
  Notice10,
  Notice11,
  Notice12,
  Notice13,
  Notice14,
  Notice15,
];

export default ((engine) => {
  const bus = new EventBus();
  engine.connect?.(bus);
  const busArgument = engine.connect ? undefined : bus;
  for (const type of NOTICES) bus.on(type, onNotice);
  const callSites: ((x: number) => unknown)[] = [
    (x) => bus.emit(new Notice0({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice1({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice2({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice3({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice4({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice5({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice6({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice7({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice8({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice9({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice10({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice11({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice12({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice13({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice14({ x, y: 0, amount: 1 })),
    (x) => bus.emit(new Notice15({ x, y: 0, amount: 1 })),
  ];
  return {
    spawn() {
      const sprite = engine.createSprite();
      engine
        .bagFor(sprite, busArgument)
        .on(Tick, onTick)
        .on(Pause, onOther)
        .on(Weather, onOther)
        .onSelf(Hit, onHit);
      return sprite;
    },
    tick: () => bus.emit(new Tick(16)),
    hit: (target) => bus.emit(new Hit({ target, amount: 1 })),
    notify: (kind, x) => callSites[kind]!(x),
  };
}) satisfies SpriteContestant;
