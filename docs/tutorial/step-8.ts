import { gsap } from 'gsap';
import { DataEvent, EventBus, type SubscriptionBag, Tick } from 'knell';
import { mountOverlay } from 'knell/overlay';
import { bagFor, connectTicker } from 'knell/pixi';
import { Profiler } from 'knell/profiler';
import { every, own, script, waitFor } from 'knell/time';
import { Application, Container } from 'pixi.js';
import * as art from './art.js';

class Hit extends DataEvent('Hit')<{ target: Ghost; damage: number }> {}
class Landed extends DataEvent('Landed') {}
class HealthChanged extends DataEvent('HealthChanged')<{ target: Ghost; fraction: number }> {}

export const bus = new EventBus();
const world = bus.bag();

export const app = new Application();
await app.init(art.CANVAS);
document.body.append(app.canvas);
app.stage.addChild(art.village());

class Ghost extends Container {
  readonly body = this.addChild(art.ghost());
  readonly bag: SubscriptionBag<this>;
  health = 3;

  constructor(round: SubscriptionBag) {
    super({ x: 50 + Math.random() * 380, y: 90, eventMode: 'static' });
    this.bag = bagFor(this, round);
    this.bag.listen(this, 'pointerdown', () => bus.emit(new Hit({ target: this, damage: 1 })));
    this.bag.on(Tick, this.fall);
    this.bag.onSelf(Hit, this.takeDamage);
    this.addChild(createHealthBar(this));
    own(this.bag, gsap.from(this, { alpha: 0 }));
    own(this.bag, gsap.to(this.body, { x: 8, angle: -10, duration: 1, yoyo: true, repeat: -1 }));
    this.bag.onSelf(Hit, this.squash);
    const sparkles = this.addChild(art.sparkles());
    bus.on(Tick, ({ deltaMs }) => (sparkles.rotation += deltaMs / 600));
  }

  fall({ deltaMs }: Tick): void {
    this.y += deltaMs * 0.04;
    if (this.y < art.GROUND_Y) return;
    bus.emit(new Landed());
    this.destroy({ children: true, context: true });
  }

  takeDamage({ damage }: Hit): void {
    this.health -= damage;
    bus.emit(new HealthChanged({ target: this, fraction: this.health / 3 }));
    if (this.health <= 0) this.die();
  }

  die(): void {
    this.bag.clear();
    script(this.bag, function* () {
      yield* waitFor(gsap.to(this, { y: this.y - 60, alpha: 0 }));
      this.destroy({ children: true, context: true });
    });
  }

  squash(): void {
    this.body.scale.set(1.3, 0.7);
    own(this.bag.renew('squash'), gsap.to(this.body.scale, { x: 1, y: 1, ease: 'back' }));
  }
}

function startRound(): void {
  const round = world.renew('round');
  const layer = app.stage.addChild(new Container());
  const label = layer.addChild(art.label('Score: 0'));
  let score = 0;
  round.on(Hit, ({ damage }) => {
    score += damage;
    label.text = `Score: ${score}`;
  });
  layer.addChild(new Ghost(round));
  every(round, 1500, () => layer.addChild(new Ghost(round)));
  every(round, 5000, () => (round.timeScale += 0.1));
  round.add(() => layer.destroy({ children: true, context: true }));
  round.once(Landed, () => {
    round.disable();
    const button = layer.addChild(art.gameOver()).addChild(art.button('Play again', 240, 230));
    bagFor(button, world).listen(button, 'pointerdown', startRound);
  });
}

startRound();

const profiler = new Profiler(bus, { captureSites: true, frames: 2400 });
mountOverlay(profiler);
connectTicker(app.ticker, bus, { profiler });

function createHealthBar(ghost: Ghost): Container {
  const { bar, fill } = art.healthBar();
  const bag = bagFor(bar, ghost.bag);
  bag.on(HealthChanged, ({ fraction }) => (fill.scale.x = fraction), { target: ghost });
  return bar;
}

const pauseButton = app.stage.addChild(art.button('Pause', 410, 32));
bagFor(pauseButton, bus).listen(pauseButton, 'pointerdown', () => {
  if (world.enabled) world.disable();
  else world.enable();
  pauseButton.text = world.enabled ? 'Pause' : 'Resume';
});
