import { gsap } from 'gsap';
import { DataEvent, EventBus, Tick } from 'knell';
import { bagFor, connect } from 'knell/pixi';
import { every } from 'knell/time';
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
    this.destroy({ children: true, context: true });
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
}

startRound();
