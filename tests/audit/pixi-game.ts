import { Container, EventEmitter, Ticker } from 'pixi.js';
import { FRAME_MS, player, startAudit } from './set-up.js';

/** A stage and a ticker whose frames the test takes. */
export function createApp() {
  const app = { stage: new Container(), ticker: new Ticker(), events: new EventEmitter() };
  let time = 0;
  return { ...app, play: player(() => app.ticker.update((time += FRAME_MS))) };
}

export function startPixi() {
  const app = createApp();
  return { ...app, audit: startAudit(app) };
}
