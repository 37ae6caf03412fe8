import { assertArgument, checkOptions, isFunction } from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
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

/** What `mountOverlay` returns. Disposing it removes the overlay. */
export interface Overlay extends Subscription {
  /** Opens the overlay on an owner's subscriptions and timers. With `undefined`, it follows no one. */
  follow(owner: unknown): void;
  /** The owner that it follows, which a click in it may have picked. It holds that weakly. */
  readonly followed: unknown;
}

const REFRESH_MS = 250;
/** What walks every subscription is done on one refresh in this many. */
const FULL_REFRESH_INTERVAL = 4;

/** Not `instanceof Element`: each frame has its own. */
const isElement = (value?: Partial<Element>): unknown =>
  value?.nodeType === Node.ELEMENT_NODE && value.ownerDocument;

/** An overlay's place in a page. */
class MountedOverlay {
  _active = true;
  readonly _panel: Panel;
  readonly #host: HTMLElement;
  readonly #timer: ReturnType<typeof setInterval>;

  constructor(profiler: Profiler, parent: Element | undefined) {
    const page = parent?.ownerDocument ?? document;
    this._panel = new Panel(profiler);
    this.#host = page.createElement('knell-overlay');
    this.#host.toggleAttribute('data-floating', !parent);
    const shadow = this.#host.attachShadow({ mode: 'open' });
    // Unlike a style element, a constructed sheet is allowed under a strict `style-src`. It serves
    // only the document whose window made it.
    const sheet = new (page.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(STYLES);
    shadow.adoptedStyleSheets = [sheet];
    shadow.append(this._panel.element);
    (parent ?? document.body).append(this.#host);

    let refreshes = 0;
    const refresh = (): void => {
      const isFullRefresh = refreshes++ % FULL_REFRESH_INTERVAL === 0;
      this._panel.refresh(isFullRefresh);
      if (isFullRefresh) this._panel.checkLeaks();
    };
    refresh();
    this.#timer = setInterval(refresh, REFRESH_MS);
  }

  _dispose(): void {
    if (!this._active) return;
    this._active = false;
    clearInterval(this.#timer);
    this._panel.destroy();
    this.#host.remove();
  }
}

class OverlayHandle extends Handle<MountedOverlay> implements Overlay {
  get followed(): unknown {
    return this._subject()._panel.inspection.owner;
  }

  follow(owner: unknown): void {
    if (this.active) this._subject()._panel.follow(owner);
  }
}

/**
 * Shows a profiler's frames and leaks in the page, and its bus's events, listeners and owners.
 *
 * @example
 * const overlay = mountOverlay(new Profiler(bus));
 * overlay.follow(hero);
 * overlay.dispose();
 */
export function mountOverlay(profiler: Profiler, options: OverlayOptions = {}): Overlay {
  assertArgument(isFunction(profiler?.leaks), 'a Profiler', profiler);
  checkOptions(options, { parent: ['an element', isElement] });
  return new OverlayHandle(new MountedOverlay(profiler, options.parent));
}
