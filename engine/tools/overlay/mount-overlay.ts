import { assertArgument, checkOptions, isFunction } from '../../core/internal/checks.js';
import { Handle } from '../../core/internal/resources.js';
import type { Subscription } from '../../index.js';
import type { Profiler } from '../profiler/profiler.js';
import { Panel } from './panel.js';
import { STYLES } from './styles.js';

/** The options of `mountOverlay`. */
export interface OverlayOptions {
  /**
   * The element to put the overlay in, which may be in an iframe. By default, the overlay floats at
   * the top right of the page.
   */
  readonly parent?: ParentElement | undefined;
}

/** The DOM's `Element` type, written so that it also compiles in a project without DOM types. */
type ParentElement = typeof globalThis extends { Element: { prototype: infer E } } ? E : never;

/** The result of `mountOverlay`. Disposing it removes the overlay from the page. */
export interface Overlay extends Subscription {
  /**
   * Opens the Owner view, which shows an owner's subscriptions and timers.
   *
   * @param owner - The owner to follow, or `undefined` to stop following.
   */
  follow(owner: unknown): void;
  /**
   * The owner that is being followed, whether it was set by `follow` or by a click in the overlay.
   * The overlay does not keep it alive.
   */
  readonly followed: unknown;
}

const REFRESH_MS = 250;
/** Work that visits every subscription is done only once in this many refreshes. */
const FULL_REFRESH_INTERVAL = 4;

/** This avoids `instanceof Element`, because each iframe has its own `Element` class. */
const isElement = (value?: Partial<Element>): unknown =>
  value?.nodeType === Node.ELEMENT_NODE && value.ownerDocument;

/** Puts a panel in the page, inside a shadow root, and refreshes it until it is disposed. */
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
    // A constructed style sheet is allowed under a strict `style-src` policy, and a `<style>`
    // element is not. The sheet must be created by the window of the document that uses it.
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
 * Adds a panel to the page that shows a profiler's frames and leaks, and the events, subscriptions
 * and owners of its bus.
 *
 * @param profiler - The profiler to display.
 * @param options - Where to put the panel.
 * @returns An `Overlay`. Dispose it to remove the panel.
 * @throws `TypeError` if `profiler` is not a `Profiler`, or an option is unknown or invalid.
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
