/**
 * What an engine's user writes without Knell: a shared emitter with a context argument, the sprite's
 * own emitter for hits, and `off` in a listener of its destroy event.
 */
import { EventEmitter } from 'eventemitter3';
import {
  onHit,
  onNotice,
  onOther,
  onTick,
  type Sprite,
  type SpriteContestant,
} from './sprite-contestant.js';

export default ((engine) => {
  const events = new EventEmitter();
  const callSites: ((x: number) => unknown)[] = [
    (x) => events.emit('notice0', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice1', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice2', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice3', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice4', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice5', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice6', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice7', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice8', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice9', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice10', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice11', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice12', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice13', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice14', { x, y: 0, amount: 1 }),
    (x) => events.emit('notice15', { x, y: 0, amount: 1 }),
  ];
  for (const kind of callSites.keys()) events.on(`notice${kind}`, onNotice);

  function unsubscribe(this: Sprite): void {
    events.off('tick', onTick, this).off('pause', onOther, this).off('weather', onOther, this);
  }

  return {
    spawn() {
      const sprite = engine.createSprite();
      events.on('tick', onTick, sprite).on('pause', onOther, sprite).on('weather', onOther, sprite);
      sprite.on('hit', onHit, sprite);
      sprite.once(engine.destroyEvent, unsubscribe, sprite);
      return sprite;
    },
    tick: () => events.emit('tick', { deltaMs: 16 }),
    hit: (target) => target.emit('hit', { target, amount: 1 }),
    notify: (kind, x) => callSites[kind]!(x),
  };
}) satisfies SpriteContestant;
