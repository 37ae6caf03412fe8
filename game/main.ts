import { Application, isWebGLSupported } from 'pixi.js';
import { Arena } from './arena.js';
import { Board } from './lessons/board.js';
import { readAddress } from './ui/address.js';
import { connectControls, drawLegend } from './ui/controls.js';
import { byId, showNote } from './ui/page.js';

async function start(): Promise<Arena | undefined> {
  const { settings, notes } = readAddress(location.search);
  showNote(notes.join(' '));
  drawLegend();
  const board = new Board();
  if (!isWebGLSupported()) {
    byId('no-webgl').hidden = false;
    byId('controls').inert = byId('files').inert = true;
    return undefined;
  }

  const view = byId('view');
  const app = new Application();
  await app.init({
    canvas: byId<HTMLCanvasElement>('battle'),
    preference: 'webgl',
    resizeTo: view,
    resolution: Math.min(devicePixelRatio, 2),
    background: '#43683b',
  });
  // Pixi follows only the window, and a panel that opens takes room too.
  new ResizeObserver(() => app.queueResize()).observe(view);
  const arena = new Arena(app, settings, board);
  connectControls(arena);
  byId('hud').hidden = false;
  return arena;
}

// Not awaited at the top level: Pixi loads chunks that import this one, and would wait for ever.
export const started = start().catch((error: unknown) => {
  showNote(`The arena could not start: ${String(error)}`);
  reportError(error);
});
