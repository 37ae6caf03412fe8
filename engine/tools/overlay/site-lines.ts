import { sourceOf } from '../profiler/source-of.js';
import { element } from './element.js';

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
    const title = site ? this.#sourceOf(site) : '';
    return element('p', { className: 'dim', title }, title.replace(/\w+:\/\/\S*\//, ''));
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
