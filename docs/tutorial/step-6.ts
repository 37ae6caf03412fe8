import { gsap } from 'gsap';
import { DataEvent, EventBus, type Subscription, Tick } from 'knell';
import { bagFor, connect } from 'knell/pixi';
import { every, pause, scaleTime, script } from 'knell/time';
import { Application, Container } from 'pixi.js';
import * as art from './art.js';

class Hit extends DataEvent('Hit')<{ target: Ghost; damage: number }> {}
class Landed extends DataEvent('Landed') {}
class HealthChanged extends DataEvent('HealthChanged')<{ target: Ghost; fraction: number }> {}

export const bus = new EventBus();
export const app = new Application();
await app.init(art.CANVAS);
document.body.append(app.canvas);
connect(app, bus, { gsap });
app.stage.addChild(art.village());

class Ghost extends Container {
  readonly body = this.addChild(art.ghost());
  health = 3;

  constructor() {
    super({ x: 50 + Math.random() * 380, y: 90, eventMode: 'static' });
    bagFor(this).listen(this, 'pointerdown', () => bus.emit(new Hit({ target: this, damage: 1 })));
    bagFor(this).on(Tick, this.fall);
    bagFor(this).onSelf(Hit, this.takeDamage);
    const { bar, fill } = art.healthBar();
    this.addChild(bar);
    bagFor(bar).on(HealthChanged, ({ fraction }) => (fill.scale.x = fraction), { target: this });
    gsap.from(this, { alpha: 0 });
    gsap.to(this.body, { x: 8, angle: -10, duration: 1, yoyo: true, repeat: -1 });
    bagFor(this).onSelf(Hit, () => {
      this.body.scale.set(1.3, 0.7);
      gsap.to(this.body.scale, { x: 1, y: 1, ease: 'back', overwrite: true });
    });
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
    bagFor(this).clear();
    script(this, async ({ wait }) => {
      await wait(gsap.to(this, { y: this.y - 60, alpha: 0 }));
      this.destroy({ children: true, context: true });
    });
  }
}

function startRound(): void {
  const scene = app.stage.addChild(new Container());
  const level = scene.addChild(new Container());
  const label = scene.addChild(art.label('Score: 0'));
  let score = 0;
  bagFor(label).on(Hit, ({ damage }) => {
    score += damage;
    label.text = `Score: ${score}`;
  });
  level.addChild(new Ghost());
  every(level, 1500, () => level.addChild(new Ghost()));
  every(level, 5000, () => scaleTime(level, 1.1));
  bagFor(level).on(Hit, () => scaleTime(level, 0, { forMs: 80 }));

  const button = scene.addChild(art.button('Pause', 410, 32));
  let paused: Subscription | undefined;
  bagFor(button).listen(button, 'pointerdown', () => {
    paused?.dispose();
    paused = paused ? undefined : pause(level);
    button.text = paused ? 'Resume' : 'Pause';
  });
}

startRound();
