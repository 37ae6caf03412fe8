import { gsap } from 'gsap';
import { DataEvent, EventBus } from 'knell';
import { bagFor, connect } from 'knell/pixi';
import { Application, Container } from 'pixi.js';
import * as art from './art.js';

class Hit extends DataEvent('Hit')<{ target: Ghost; damage: number }> {}

export const bus = new EventBus();
export const app = new Application();
await app.init(art.CANVAS);
document.body.append(app.canvas);
connect(app, bus, { gsap });
app.stage.addChild(art.village());

class Ghost extends Container {
  readonly body = this.addChild(art.ghost());

  constructor() {
    super({ x: 50 + Math.random() * 380, y: 90, eventMode: 'static' });
    bagFor(this).listen(this, 'pointerdown', () => bus.emit(new Hit({ target: this, damage: 1 })));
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
}

startRound();
