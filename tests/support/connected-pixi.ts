import './headless-pixi.js';
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { connect, type ConnectOptions } from 'knell/pixi';
import { Container, Ticker } from 'pixi.js';
import { onTestFinished } from 'vitest';
import { advanceGsap } from './gsap-clock.js';

/** What `connect` needs of an application. `frame` moves GSAP and then the ticker, as a page does. */
export function headlessApp() {
  const app = { stage: new Container(), ticker: new Ticker() };
  app.ticker.minFPS = 0;
  app.ticker.lastTime = 0;
  function frame(ms = 100): void {
    advanceGsap(ms);
    app.ticker.update(app.ticker.lastTime + ms);
  }
  return { app, ...app, frame };
}

/** An application that is connected to a bus until the test ends. */
export function connectedPixi(options: ConnectOptions = { gsap }, bus = new EventBus()) {
  const made = headlessApp();
  const loop = connect(made.app, bus, options);
  onTestFinished(() => loop.dispose());
  /** Adds a new container to a parent. */
  const add = (parent = made.stage): Container => parent.addChild(new Container());
  return { ...made, bus, loop, add };
}
