import type { Profiler } from '../profiler/profiler.js';
import { sourceOf } from '../profiler/source-of.js';
import type { Leak, Uncollected } from '../profiler/types.js';
import { element, patchChildren } from './element.js';
import { formatCount, formatCountOf } from './reports.js';

const MAX_LEAKS = 4;

const REASONS: Record<Leak['reason'], string> = {
  growing: 'and growing',
  destroyed: 'whose owner is destroyed',
  'target destroyed': 'whose target is destroyed',
};

function leakText(leak: Leak): string {
  const whose = leak.owner ? ` by ${leak.owner}` : '';
  const what = leak.kind
    ? `${formatCountOf(leak.count, leak.kind)} of ${leak.handler}`
    : `${formatCountOf(leak.count, 'subscription')} to ${leak.event}${whose}`;
  return `Leak: ${what}, ${REASONS[leak.reason]}`;
}

const uncollectedText = (group: Uncollected): string =>
  `Still in memory: ${formatCount(group.count)} destroyed ${group.owner}`;

/** The leak warnings that appear above every view, and their count in the title bar. */
export class LeakList {
  readonly element = element('div', { className: 'leaks' });
  readonly leakCount = element('span', { className: 'alarm', role: 'status' });
  readonly #profiler: Profiler;
  /**
   * The source position of each call site. It is the site itself until the source map has loaded.
   */
  readonly #sources = new Map<string, string>();
  #leaks: readonly Leak[] = [];
  #uncollected: readonly Uncollected[] = [];

  constructor(profiler: Profiler) {
    this.#profiler = profiler;
  }

  /**
   * Asks the profiler for leaks and shows them. This is expensive, as it visits every subscription.
   */
  check(): void {
    this.#leaks = this.#profiler.leaks();
    this.#uncollected = this.#profiler.uncollected();
    this.#show();
  }

  #show(): void {
    const leaks = this.#leaks.slice(0, MAX_LEAKS).map((leak) => {
      const title = leak.site ? this.#sourceOf(leak.site) : '';
      const site = element('p', { className: 'dim', title }, title.replace(/\w+:\/\/\S*\//, ''));
      return element('div', { className: 'leak' }, leakText(leak), site);
    });
    const uncollected = this.#uncollected
      .slice(0, MAX_LEAKS)
      .map((group) => element('div', { className: 'leak kept' }, uncollectedText(group)));
    const more = this.#leaks.length + this.#uncollected.length - leaks.length - uncollected.length;
    const rest = more ? [element('p', { className: 'alarm' }, `and ${more} more`)] : [];
    patchChildren(this.element, [...leaks, ...uncollected, ...rest]);
    patchChildren(this.leakCount, this.#leaks.length ? [`${this.#leaks.length} leaking`] : []);
  }

  #sourceOf(site: string): string {
    if (!this.#sources.has(site)) {
      this.#sources.set(site, site);
      void sourceOf(site).then((source) => {
        this.#sources.set(site, source);
        this.#show();
      });
    }
    return this.#sources.get(site)!;
  }
}
