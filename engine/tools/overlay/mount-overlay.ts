import { checkOptions, demand, handleFor, isFunction } from '../../core/internal.js';
import type { Subscription } from '../../index.js';
import type { Profiler } from '../profiler/profiler.js';
import { Panel } from './panel.js';
import { STYLES } from './styles.js';

/** The options of `mountOverlay`. */
export interface OverlayOptions {
  /** An element to fill. Without one, the overlay floats at the top right of the page. */
  readonly parent?: ParentElement | undefined;
}

/** `Element`, named so that these declarations also compile in a project without the DOM's types. */
type ParentElement = typeof globalThis extends { Element: { prototype: infer E } } ? E : never;

const REFRESH_MS = 250;
const LEAK_CHECK_MS = 1000;

/**
 * Shows a profiler's frames, costs and leaks in the page, until it is disposed.
 *
 * @example
 * const overlay = mountOverlay(new Profiler(bus));
 * overlay.dispose();
 */
export function mountOverlay(profiler: Profiler, options: OverlayOptions = {}): Subscription {
  demand(isFunction(profiler?.leaks), 'a Profiler', profiler);
  checkOptions(options, { parent: ['an element', (value: unknown) => value instanceof Element] });

  const host = document.createElement('knell-overlay');
  host.toggleAttribute('data-floating', !options.parent);
  const shadow = host.attachShadow({ mode: 'open' });
  // Unlike a style element, a constructed sheet is allowed under a strict `style-src`.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  shadow.adoptedStyleSheets = [sheet];

  const panel = new Panel(profiler);
  shadow.append(panel.element);
  (options.parent ?? document.body).append(host);
  panel.refresh();
  panel.checkLeaks();
  const timers = [
    setInterval(() => panel.paused || panel.refresh(), REFRESH_MS),
    setInterval(() => panel.paused || panel.checkLeaks(), LEAK_CHECK_MS),
  ];

  return handleFor(() => {
    timers.forEach(clearInterval);
    panel.destroy();
    host.remove();
  });
}
