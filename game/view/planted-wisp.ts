import type { SubscriptionBag } from 'knell';
import { type Application, Container, type Ticker } from 'pixi.js';

/**
 * This class has a deliberate bug, so do not copy it. Its ticker callback goes on after `destroy`.
 * With `bagFor(this).on(Tick, this.drift)`, the callback would end with the wisp.
 */
class Wisp extends Container {
  ageMs = 0;

  constructor(ticker: Ticker) {
    super();
    ticker.add(this.drift, this);
  }

  drift({ deltaMS }: Ticker): void {
    this.ageMs += deltaMS;
  }
}

/**
 * Plants a deliberate leak that uses only Pixi, to demonstrate the audit. It lasts until `bag` ends.
 */
export function plantWisp(bag: SubscriptionBag, { stage, ticker }: Application): void {
  const wisp = stage.addChild(new Wisp(ticker));
  wisp.destroy();
  bag.add(() => ticker.remove(wisp.drift, wisp));
}
