import type { Profiler } from '../profiler/profiler.js';
import type { Leak, Uncollected } from '../profiler/types.js';
import { nameOfLabel } from '../shared/names.js';
import { runningAudits, type ShownFinding } from '../shared/running-audits.js';
import { element, patchChildren } from './element.js';
import { formatCount, formatCountOf } from './reports.js';
import { siteLine, SiteLines } from './site-lines.js';

const MAX_LEAKS = 4;

const REASONS: Record<Leak['reason'], string> = {
  growing: 'and growing',
  destroyed: 'whose owner is destroyed',
  'target destroyed': 'whose target is destroyed',
};

function membersText({ kind, count, event, owner, handler, label }: Leak): string {
  const members = formatCountOf(count, kind ?? 'subscription');
  if (!kind) return `${members} to ${event}${owner ? ` by ${owner}` : ''}`;
  if (kind === 'listener') return `${members} for ${nameOfLabel(label)} of ${handler}`;
  return `${members}${label ? ` (${label})` : ''} of ${handler ?? owner ?? '(no owner)'}`;
}

function leakText(leak: Leak): string {
  const isSourceDestroyed = leak.kind === 'listener' && leak.reason === 'target destroyed';
  const reason = isSourceDestroyed ? 'whose source is destroyed' : REASONS[leak.reason];
  return `Leak: ${membersText(leak)}, ${reason}`;
}

const uncollectedText = (group: Uncollected): string =>
  `Still in memory: ${formatCount(group.count)} destroyed ${group.owner}`;

const findingElement = ({ message, remedy, site, count }: ShownFinding): HTMLElement =>
  element(
    'div',
    { className: 'leak finding' },
    `Audit: ${message}${count > 1 ? ` (${formatCount(count)} times)` : ''}`,
    siteLine(site),
    element('p', { className: 'dim' }, remedy),
  );

/** The leak warnings and the audit's findings, which appear above every view, and their count in the title bar. */
export class LeakList {
  readonly element = element('div', { className: 'leaks' });
  readonly leakCount = element('span', { className: 'alarm', role: 'status' });
  readonly #profiler: Profiler;
  readonly #sites = new SiteLines(() => this.#show());
  #leaks: readonly Leak[] = [];
  #findings: readonly ShownFinding[] = [];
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
    this.#findings = [...new Set([...runningAudits].flatMap((audit) => audit.findings))];
    this.#show();
  }

  #show(): void {
    const leaks = this.#leaks
      .slice(0, MAX_LEAKS)
      .map((leak) =>
        element('div', { className: 'leak' }, leakText(leak), this.#sites.render(leak.site)),
      );
    const uncollected = this.#uncollected
      .slice(0, MAX_LEAKS)
      .map((group) => element('div', { className: 'leak kept' }, uncollectedText(group)));
    const shown = [
      ...this.#findings.slice(0, MAX_LEAKS).map(findingElement),
      ...leaks,
      ...uncollected,
    ];
    const more =
      this.#findings.length + this.#leaks.length + this.#uncollected.length - shown.length;
    const rest = more ? [element('p', { className: 'alarm' }, `and ${more} more`)] : [];
    const counts = [
      this.#leaks.length > 0 && `${this.#leaks.length} leaking`,
      this.#findings.length > 0 && formatCountOf(this.#findings.length, 'finding'),
    ].filter(Boolean);
    patchChildren(this.element, [...shown, ...rest]);
    patchChildren(this.leakCount, counts.length > 0 ? [counts.join(', ')] : []);
  }
}
