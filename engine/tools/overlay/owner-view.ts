import { nameOf } from '../inspector/names.js';
import type { FollowedSubscription, Follower, Outcome } from '../inspector/types.js';
import { Chips } from './chips.js';
import { type Content, element, note, patch, titled } from './element.js';
import type { Inspection } from './inspection.js';
import { count } from './reports.js';
import { link, linked, type Links, type View } from './view.js';

const MOST_ROWS = 80;
const STATES = ['listening', 'paused', 'ended'] as const;

/** Leaves out each that has ended, if the same handler has been subscribed again to another target. */
function current(all: readonly FollowedSubscription[]): FollowedSubscription[] {
  const keyOf = (each: FollowedSubscription): string => `${each.kind} ${each.event} ${each.name}`;
  const newest = new Map(all.map((each) => [keyOf(each), each]));
  for (const each of all) if (each.state !== 'ended') newest.set(keyOf(each), each);
  return all.filter((each) => each.state !== 'ended' || newest.get(keyOf(each)) === each);
}

/** The latest miss that says something. Most events of a class are for other targets. */
function tellingMiss({ outcomes, state }: FollowedSubscription): Outcome | undefined {
  const { heard, 'another target': aimed, ended, ...rest } = outcomes;
  const misses = [...Object.values(rest), ...(ended && state !== 'ended' ? [ended] : [])]
    .map((each) => each.latest)
    .filter((each) => (each.emit?.id ?? Infinity) > (heard?.latest.emit!.id ?? 0))
    .sort((a, b) => (a.emit?.id ?? 0) - (b.emit?.id ?? 0));
  return misses.at(-1) ?? (heard ? undefined : aimed?.latest);
}

function rowOf(each: FollowedSubscription, links: Links): HTMLElement {
  const { kind, event, name, state, detail, target, remainingMs } = each;
  const isSelf = name.startsWith(`${target}.`);
  const aim = target === undefined ? '' : isSelf ? ' on itself' : ` aimed at ${target}`;
  const badges = Object.entries(each.outcomes).map(([reason, { count: times, latest }]) => {
    const onclick = (): void => latest.emit && links.toEmit(latest.emit);
    const className = reason === 'heard' ? 'badge heard' : 'badge';
    const word = kind === 'subscription' ? reason : 'fired';
    return element('button', { className, title: latest.text, onclick }, `${word} ${count(times)}`);
  });
  const now = { listening: undefined, paused: `Paused by ${detail}.`, ended: `Ended: ${detail}.` };
  const untried = event && badges.length === 0 ? `No ${event} so far.` : '';
  const why = now[state] ?? tellingMiss(each)?.text.replace(`${name} `, 'It ') ?? untried;
  return element(
    'div',
    { className: `followed ${state}` },
    element(
      'p',
      { className: 'row' },
      element(
        'span',
        {},
        element('b', {}, event ?? kind),
        ` ${name.slice(name.lastIndexOf('.') + 1)}`,
        element('span', { className: 'dim' }, ...linked(aim, links)),
      ),
      element('span', {}, remainingMs === undefined ? '' : `${count(Math.round(remainingMs))} ms`),
    ),
    element('p', { className: 'badges' }, ...badges),
    note(...linked(why, links)),
  );
}

/** One owner's subscriptions and timers, with what each heard and missed. */
export class OwnerView implements View {
  readonly element: HTMLElement;
  readonly inspects = true;
  readonly #inspection: Inspection;
  readonly #links: Links;
  /** A name that was clicked, but is no owner's now. */
  missing: string | undefined;

  readonly #chips = new Chips('Follow one of a class');
  readonly #body = element('div', { className: 'stack' });

  constructor(inspection: Inspection, links: Links) {
    this.#inspection = inspection;
    this.#links = links;
    this.element = element('section', {}, this.#body, this.#chips.element);
  }

  get slow(): boolean {
    return !this.#inspection.follower;
  }

  refresh(): void {
    const { follower } = this.#inspection;
    const gone = this.missing
      ? [
          element(
            'p',
            { className: 'warning' },
            `${this.missing} has no subscription or timer now.`,
          ),
        ]
      : [];
    const hint = note('Pick a class to follow one of its owners, or click a name in another view.');
    patch(this.#body, [...gone, ...(follower ? this.#report(follower) : [hint])]);
    const kinds = follower ? [] : [...this.#inspection.kinds()];
    this.#chips.show(
      kinds.map(([label, first]) => ({ label, pick: () => this.#links.toOwner(first) })),
    );
  }

  reset(): void {
    this.missing = undefined;
  }

  #report(follower: Follower): Content[] {
    const all = current(follower.subscriptions);
    const tally = STATES.map((state) => [all.filter((each) => each.state === state).length, state])
      .filter(([times]) => times)
      .map((pair) => pair.join(' '));
    const byBag = new Map<string, HTMLElement[]>();
    for (const each of all.slice(0, MOST_ROWS)) {
      byBag.set(each.bag, [...(byBag.get(each.bag) ?? []), rowOf(each, this.#links)]);
    }
    const title = follower.name === nameOf(this.#inspection.bus) ? '(no owner)' : follower.name;
    const summary = element(
      'span',
      { className: 'dim' },
      ` ${tally.join(' · ') || 'has no subscription or timer'}`,
    );
    return [
      element(
        'p',
        { className: 'row' },
        element('span', {}, element('b', {}, title), summary),
        link('Unfollow', () => this.#links.toOwner(undefined)),
      ),
      ...[...byBag].flatMap(([bag, rows]) => titled(bag, rows)),
      ...(follower.partial || all.length > MOST_ROWS ? [note('It has more than are listed.')] : []),
    ];
  }
}
