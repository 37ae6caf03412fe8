import { sourceOf } from '../profiler/source-of.js';
import { element } from './element.js';

/** Renders a source position without its folders. The tooltip has the whole position. */
export const siteLine = (title: string): HTMLElement =>
  element('p', { className: 'dim', title }, title.replace(/\w+:\/\/\S*\//, ''));

/** Renders call sites as source positions. */
export class SiteLines {
  /** The source position of each site. It is the site itself until the source map has loaded. */
  readonly #sources = new Map<string, string>();
  readonly #onLoad: (() => void) | undefined;

  /** @param onLoad - Called when a source position has loaded. */
  constructor(onLoad?: () => void) {
    this.#onLoad = onLoad;
  }

  render(site: string | undefined): HTMLElement {
    const source = site ? this.#sourceOf(site) : '';
    // Without a source map, the site of a followed tween is a whole stack trace.
    return siteLine(source.includes('\n') ? '' : source);
  }

  #sourceOf(site: string): string {
    if (!this.#sources.has(site)) {
      this.#sources.set(site, site);
      void sourceOf(site).then((source) => {
        this.#sources.set(site, source);
        this.#onLoad?.();
      });
    }
    return this.#sources.get(site)!;
  }
}
