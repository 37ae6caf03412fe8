import { Application, isWebGLSupported } from 'pixi.js';
import { Arena } from './arena.js';
import { LessonPanel } from './lessons/lesson-panel.js';
import { connectControls, drawLegend } from './ui/controls.js';
import { byId, showNote } from './ui/dom.js';
import { readUrlSettings } from './ui/url-settings.js';

/** Sets up the page and starts the first battle. Returns `undefined` if WebGL is not available. */
async function start(): Promise<Arena | undefined> {
  const { settings, notes } = readUrlSettings(location.search);
  showNote(notes.join(' '));
  drawLegend();
  const lessonPanel = new LessonPanel();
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
  // Pixi only reacts when the window is resized, but opening the side panel also resizes the view.
  new ResizeObserver(() => app.queueResize()).observe(view);
  const arena = new Arena(app, settings, lessonPanel);
  connectControls(arena);
  byId('hud').hidden = false;
  return arena;
}

// Do not use a top-level `await` here. Pixi loads chunks that import this module, so the two would
// wait for each other forever.
export const started = start().catch((error: unknown) => {
  showNote(`The arena could not start: ${String(error)}`);
  reportError(error);
});
