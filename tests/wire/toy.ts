/** A toy game. `toy-v1.jsonl` was recorded from it, so what it does must never change. */
import { DataEvent, EventBus, GameEvent, Tick } from 'knell';
import { Codec } from 'knell/codec';

export class Ball {
  x = 0;
  speed = 0;
}

export class Push extends DataEvent('Push')<{ target: Ball; force: number }> {}
export class Say extends DataEvent('Say')<{ what: unknown }> {}
export class Wind extends DataEvent('Wind')<{ speed: number }> {}
export class SlowTick extends GameEvent('SlowTick', Tick) {}
export class Moved extends DataEvent('Moved')<{ ball: number; x: number; odd?: unknown }> {}
export class Bounced extends DataEvent('Bounced', Moved)<{ side: string }> {}

/** `noise` is added to each ball's place on each tick. */
export function newToy(noise = () => 0) {
  const bus = new EventBus();
  const balls = [new Ball(), new Ball()];
  const said: unknown[] = [];
  const codec = new Codec({
    events: [Push, Say, Wind, SlowTick],
    version: 'toy 1',
    refs: {
      toId: (object) =>
        balls.includes(object as Ball) ? balls.indexOf(object as Ball) : undefined,
      fromId: (id: number) => balls[id],
    },
  });

  bus.on(Push, ({ target, force }) => void (target.speed += force));
  bus.on(Say, ({ what }) => {
    said.push(what);
    bus.emit(new Moved({ ball: -1, x: 0, odd: what }));
  });
  bus.on(Tick, (tick) => {
    const seconds = tick.deltaMs / (tick instanceof SlowTick ? 4000 : 1000);
    for (const [index, ball] of balls.entries()) {
      ball.x += (ball.speed + (bus.retained(Wind)?.speed ?? 0)) * seconds + noise();
      bus.emit(new Moved({ ball: index, x: ball.x }));
      if (Math.abs(ball.x) < 10 || ball.x * ball.speed < 0) continue;
      bus.enqueue(new Bounced({ ball: index, x: ball.x, side: ball.x > 0 ? 'right' : 'left' }));
    }
  });
  bus.on(Bounced, ({ ball }) => void (balls[ball]!.speed *= -0.9));

  function step(deltaMs = 1000 / 60) {
    bus.emit(new Tick(deltaMs));
    bus.flush();
  }
  return { bus, balls, said, step, options: { codec, check: [Moved] } };
}
