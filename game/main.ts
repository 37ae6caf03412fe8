import { Application, isWebGLSupported } from 'pixi.js';
import { Arena } from './arena.js';
import { readAddress } from './ui/address.js';
import { connectControls, drawLegend } from './ui/controls.js';
import { byId, show } from './ui/page.js';

async function start(): Promise<void> {
  const { settings, notes } = readAddress(location.search);
  show('notes', notes.join(' '));
  drawLegend();
  if (!isWebGLSupported()) {
    byId('no-webgl').hidden = false;
    byId('controls').inert = true;
    return;
  }

  const stage = byId('stage');
  const app = new Application();
  await app.init({
    canvas: byId<HTMLCanvasElement>('battle'),
    preference: 'webgl',
    resizeTo: stage,
    resolution: Math.min(devicePixelRatio, 2),
    background: '#43683b',
  });
  connectControls(new Arena(app, settings));
  byId('hud').hidden = false;
}

// Not awaited at the top level: Pixi loads chunks that import this one, and would wait for ever.
start().catch((error: unknown) => {
  show('notes', `The arena could not start: ${String(error)}`);
  reportError(error);
});
