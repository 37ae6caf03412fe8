import type { Profiler } from '../profiler/profiler.js';
import { sourceOf } from '../profiler/source-of.js';
import type { Leak, Uncollected } from '../profiler/types.js';
import { element, patch } from './element.js';
import { count, counted } from './reports.js';

const TOP_LEAKS = 4;

const REASONS: Record<Leak['reason'], string> = {
  growing: 'and growing',
  destroyed: 'whose owner is destroyed',
  'target destroyed': 'whose target is destroyed',
};

function leakText(leak: Leak): string {
  const whose = leak.owner ? ` by ${leak.owner}` : '';
  const what = leak.kind
    ? `${counted(leak.count, leak.kind)} of ${leak.handler}`
    : `${counted(leak.count, 'subscription')} to ${leak.event}${whose}`;
  return `Leak: ${what}, ${REASONS[leak.reason]}`;
}

const uncollectedText = (group: Uncollected): string =>
  `Still in memory: ${count(group.count)} destroyed ${group.owner}`;

/** The warnings above every view, and their count in the title. */
export class LeakList {
  readonly element = element('div', { className: 'leaks' });
  readonly alarm = element('span', { className: 'alarm', role: 'status' });
  readonly #profiler: Profiler;
  /** Each site's place in the source, or the site itself until that is known. */
  readonly #sources = new Map<string, string>();
  #leaks: readonly Leak[] = [];
  #uncollected: readonly Uncollected[] = [];

  constructor(profiler: Profiler) {
    this.#profiler = profiler;
  }

  /** Walks every subscription. */
  check(): void {
    this.#leaks = this.#profiler.leaks();
    this.#uncollected = this.#profiler.uncollected();
    this.#show();
  }

  #show(): void {
    const leaks = this.#leaks.slice(0, TOP_LEAKS).map((leak) => {
      const title = leak.site ? this.#sourceOf(leak.site) : '';
      const site = element('p', { className: 'dim', title }, title.replace(/\w+:\/\/\S*\//, ''));
      return element('div', { className: 'leak' }, leakText(leak), site);
    });
    const uncollected = this.#uncollected
      .slice(0, TOP_LEAKS)
      .map((group) => element('div', { className: 'leak kept' }, uncollectedText(group)));
    const more = this.#leaks.length + this.#uncollected.length - leaks.length - uncollected.length;
    const rest = more ? [element('p', { className: 'alarm' }, `and ${more} more`)] : [];
    patch(this.element, [...leaks, ...uncollected, ...rest]);
    patch(this.alarm, this.#leaks.length ? [`${this.#leaks.length} leaking`] : []);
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
