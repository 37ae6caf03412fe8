import { DataEvent, EventBus, type SubscriptionBag, Tick } from 'knell';
import { bagFor, connectTicker } from 'knell/pixi';
import { every } from 'knell/time';
import { Application, Container } from 'pixi.js';
import * as art from './art.js';

class Hit extends DataEvent('Hit')<{ target: Ghost; damage: number }> {}
class Landed extends DataEvent('Landed') {}

export const bus = new EventBus();
const world = bus.bag();

export const app = new Application();
await app.init(art.CANVAS);
document.body.append(app.canvas);
app.stage.addChild(art.village());

class Ghost extends Container {
  readonly body = this.addChild(art.ghost());
  readonly bag: SubscriptionBag<this>;

  constructor(round: SubscriptionBag) {
    super({ x: 50 + Math.random() * 380, y: 90, eventMode: 'static' });
    this.bag = bagFor(this, round);
    this.bag.listen(this, 'pointerdown', () => bus.emit(new Hit({ target: this, damage: 1 })));
    this.bag.on(Tick, this.fall);
  }

  fall({ deltaMs }: Tick): void {
    this.y += deltaMs * 0.04;
    if (this.y < art.GROUND_Y) return;
    bus.emit(new Landed());
    this.destroy({ children: true, context: true });
  }
}

function startRound(): void {
  const round = world.child();
  const layer = app.stage.addChild(new Container());
  const label = layer.addChild(art.label('Score: 0'));
  let score = 0;
  round.on(Hit, ({ damage }) => {
    score += damage;
    label.text = `Score: ${score}`;
  });
  layer.addChild(new Ghost(round));
  every(round, 1500, () => layer.addChild(new Ghost(round)));
}

startRound();

connectTicker(app.ticker, bus);
