import type { FollowedSubscription, Follower, Outcome } from '../inspector/types.js';
import { nameOf, nameOfLabel } from '../shared/names.js';
import { Chips } from './chips.js';
import { type Content, dimText, element, patchChildren, section } from './element.js';
import type { InspectionState } from './inspection-state.js';
import { formatCount } from './reports.js';
import { SiteLines } from './site-lines.js';
import { link, linkify, type Navigation, type View } from './view.js';

const MAX_ROWS = 80;
const STATES = ['listening', 'paused', 'ended'] as const;
/** The word on a badge for the kinds of row that receive no event. */
const BADGE_WORDS: Partial<Record<FollowedSubscription['kind'], string>> = {
  timer: 'fired',
  sleep: 'fired',
  script: 'resumed',
  wait: 'resumed',
};

/**
 * Removes each ended subscription whose handler has since been subscribed to the same class with
 * another target.
 */
function withoutReplaced(all: readonly FollowedSubscription[]): FollowedSubscription[] {
  const keyOf = (each: FollowedSubscription): string =>
    `${each.kind} ${each.event ?? each.label} ${each.name}`;
  const newest = new Map(all.map((each) => [keyOf(each), each]));
  for (const each of all) if (each.state !== 'ended') newest.set(keyOf(each), each);
  return all.filter((each) => each.state !== 'ended' || newest.get(keyOf(each)) === each);
}

/**
 * Returns the miss that is most useful to show: the latest one since the handler last ran. Most
 * events are for other targets, so such a miss is returned only if there is nothing else and the
 * handler has never run.
 */
function relevantMiss({ outcomes, state }: FollowedSubscription): Outcome | undefined {
  const { heard, 'another target': otherTarget, ended, ...rest } = outcomes;
  const misses = [...Object.values(rest), ...(ended && state !== 'ended' ? [ended] : [])]
    .map((each) => each.latest)
    .filter((each) => (each.emit?.id ?? Infinity) > (heard?.latest.emit?.id ?? 0))
    .sort((a, b) => (a.emit?.id ?? 0) - (b.emit?.id ?? 0));
  return misses.at(-1) ?? (heard ? undefined : otherTarget?.latest);
}

/** Says what a `wait` waits for. A wait for time shows its remaining time instead. */
function awaitedText({ event, label, target }: FollowedSubscription): string {
  if (event) return ` for ${event}${target ? ` with target ${target}` : ''}`;
  if (target) return ` for ${nameOfLabel(label)} on ${target}`;
  return label ? ` for ${label}` : '';
}

/** Returns what follows the event class or the kind in a row: its function, label and target. */
function summaryOf(each: FollowedSubscription, navigation: Navigation): Content[] {
  const { kind, name, label, target } = each;
  const dim = (...text: Content[]): HTMLElement => element('span', { className: 'dim' }, ...text);
  const method = ` ${name.slice(name.lastIndexOf('.') + 1)}`;
  if (kind === 'pause') return [];
  if (kind === 'tween' || kind === 'factor')
    return [name.includes('.') ? method : '', dim(` ${label}`)];
  if (kind === 'wait') return [dim(...linkify(awaitedText(each), navigation))];
  const isSelf = name.startsWith(`${target}.`);
  // A source is not a link, because it is rarely an owner that could be followed.
  if (kind === 'listener')
    return [method, dim(` for ${nameOfLabel(label)} on ${isSelf ? 'itself' : target}`)];
  const targetText = target === undefined ? '' : isSelf ? ' on itself' : ` for target ${target}`;
  return [method, dim(...linkify(targetText, navigation))];
}

/** Returns the heading for a row's bag, with the combined time scale unless that is 1. */
const bagHeading = ({ bag, timeScale }: FollowedSubscription): string =>
  timeScale === 1 ? bag : `${bag} · time scale ${Number(timeScale.toPrecision(3))}`;

/** Renders one subscription or resource, with a badge for each reason that has occurred. */
function rowOf(each: FollowedSubscription, navigation: Navigation, sites: SiteLines): HTMLElement {
  const { kind, event, name, state, detail, site, remainingMs } = each;
  const badges = Object.entries(each.outcomes).map(([reason, { count: times, latest }]) => {
    const onclick = (): void => latest.emit && navigation.toEmit(latest.emit);
    const className = reason === 'heard' ? 'badge heard' : 'badge';
    const word = reason === 'heard' ? (BADGE_WORDS[kind] ?? 'received') : reason;
    return element(
      'button',
      { className, title: latest.text, onclick },
      `${word} ${formatCount(times)}`,
    );
  });
  const stateText = {
    listening: detail && `It waits, because ${detail}.`,
    paused: `Paused by ${detail}.`,
    ended: `Ended: ${detail}.`,
  };
  const noEmitText = event && badges.length === 0 ? `No ${event} so far.` : '';
  const explanation =
    stateText[state] ?? relevantMiss(each)?.text.replace(`${name} `, 'It ') ?? noEmitText;
  return element(
    'div',
    { className: `followed ${state}` },
    element(
      'p',
      { className: 'row' },
      element(
        'span',
        {},
        element('b', {}, kind === 'subscription' ? event! : kind),
        ...summaryOf(each, navigation),
      ),
      element(
        'span',
        {},
        remainingMs === undefined ? '' : `${formatCount(Math.round(remainingMs))} ms`,
      ),
    ),
    element('p', { className: 'badges' }, ...badges),
    dimText(...linkify(explanation, navigation)),
    ...(site ? [sites.render(site)] : []),
  );
}

/** The Owner tab: one owner's subscriptions and timers, with what each received and missed. */
export class OwnerView implements View {
  readonly element: HTMLElement;
  readonly needsInspector = true;
  readonly #inspection: InspectionState;
  readonly #navigation: Navigation;
  /** A name that the user clicked, if no current owner has that name. */
  missingOwner: string | undefined;

  readonly #sites = new SiteLines();
  readonly #chips = new Chips('Follow one of a class');
  readonly #body = element('div', { className: 'stack' });

  constructor(inspection: InspectionState, navigation: Navigation) {
    this.#inspection = inspection;
    this.#navigation = navigation;
    this.element = element('section', {}, this.#body, this.#chips.element);
  }

  get isExpensive(): boolean {
    return !this.#inspection.follower;
  }

  refresh(): void {
    const { follower } = this.#inspection;
    const warnings = this.missingOwner
      ? [
          element(
            'p',
            { className: 'warning' },
            `${this.missingOwner} has no subscription or timer now.`,
          ),
        ]
      : [];
    const hint = dimText(
      'Pick a class to follow one of its owners, or click a name in another view.',
    );
    patchChildren(this.#body, [...warnings, ...(follower ? this.#render(follower) : [hint])]);
    const ownersByClass = follower ? [] : [...this.#inspection.ownersByClass()];
    this.#chips.show(
      ownersByClass.map(([label, first]) => ({
        label,
        select: () => this.#navigation.toOwner(first),
      })),
    );
  }

  reset(): void {
    this.missingOwner = undefined;
  }

  #render(follower: Follower): Content[] {
    // The pauses and factors that are in force have a section of their own.
    const all = withoutReplaced(follower.subscriptions).filter(
      ({ kind, state }) => state === 'ended' || (kind !== 'pause' && kind !== 'factor'),
    );
    const { effects } = follower;
    const effectRows = effects
      .slice(0, MAX_ROWS)
      .map(({ text, site }) =>
        element(
          'div',
          { className: 'followed paused effect' },
          element('p', {}, ...linkify(text, this.#navigation)),
          ...(site ? [this.#sites.render(site)] : []),
        ),
      );
    const stateCounts = STATES.map((state) => [
      all.filter((each) => each.state === state).length,
      state,
    ])
      .filter(([times]) => times)
      .map((pair) => pair.join(' '));
    const byBag = new Map<string, HTMLElement[]>();
    for (const each of all.slice(0, MAX_ROWS)) {
      const heading = bagHeading(each);
      const row = rowOf(each, this.#navigation, this.#sites);
      byBag.set(heading, [...(byBag.get(heading) ?? []), row]);
    }
    const title = follower.name === nameOf(this.#inspection.bus) ? '(no owner)' : follower.name;
    const summary = element(
      'span',
      { className: 'dim' },
      ` ${stateCounts.join(' · ') || 'has no subscription or timer'}`,
    );
    return [
      element(
        'p',
        { className: 'row' },
        element('span', {}, element('b', {}, title), summary),
        link('Unfollow', () => this.#navigation.toOwner(undefined)),
      ),
      ...section('Pauses and factors', effectRows),
      ...[...byBag].flatMap(([bag, rows]) => section(bag, rows)),
      ...(follower.partial || Math.max(all.length, effects.length) > MAX_ROWS
        ? [dimText('It has more than are listed.')]
        : []),
    ];
  }
}
