import { listeners } from '../inspector/listeners.js';
import { nameOf, nameOfType } from '../inspector/names.js';
import type { Listener } from '../inspector/types.js';
import { Chips } from './chips.js';
import { type Content, element, note, patch, titled } from './element.js';
import type { Inspection } from './inspection.js';
import { count } from './reports.js';
import { link, linked, type Links, type View } from './view.js';

/** A longer list is grouped by the owner's class and the handler. */
const MOST_SINGLES = 12;
const MOST_GROUPS = 40;

function termsOf(listener: Listener, event: string): string {
  const terms = [
    listener.event !== event && `on ${listener.event}`,
    listener.target !== undefined &&
      (listener.target === listener.owner ? 'on itself' : `aimed at ${nameOf(listener.target)}`),
    listener.priority !== 0 && `priority ${listener.priority}`,
    listener.once && 'once',
    listener.filtered && 'filtered',
    listener.pausedBy && `paused by ${listener.pausedBy}`,
  ];
  return terms.filter(Boolean).join(', ');
}

/** What the listeners of one group have in common: all but which owner, target or bag it is. */
function likenessOf(each: Listener): string {
  const { owner, name, handler, event, priority, once, filtered, pausedBy, target } = each;
  const call = typeof owner === 'object' ? name.replace(/#\d+/, '') : nameOf(handler);
  return [call, event, priority, once, filtered, !!pausedBy, target === owner].join(' ');
}

/** For a list that has no order of its own, so that no line moves from under the pointer. */
const steady = (groups: Listener[][]): Listener[][] =>
  groups.sort((a, b) => likenessOf(a[0]!).localeCompare(likenessOf(b[0]!)));

/** In the order of each group's first. */
function grouped(all: readonly Listener[]): Listener[][] {
  if (all.length <= MOST_SINGLES) return all.map((listener) => [listener]);
  const groups = new Map<string, Listener[]>();
  for (const each of all) {
    const key = likenessOf(each);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()];
}

/** Who is subscribed to one class now. */
export class ListenersView implements View {
  readonly element: HTMLElement;
  readonly inspects = false;
  readonly slow = true;
  readonly #inspection: Inspection;
  readonly #links: Links;
  #type: Function | undefined;

  readonly #chips = new Chips('Event class');
  readonly #lists = element('div', { className: 'stack' });

  constructor(inspection: Inspection, links: Links) {
    this.#inspection = inspection;
    this.#links = links;
    this.element = element('section', {}, this.#chips.element, this.#lists);
  }

  refresh(): void {
    const chips = this.#inspection.types.map((type) => {
      const pick = (): void => {
        this.#type = type;
        this.refresh();
      };
      return { label: nameOfType(type), pressed: type === this.#type, pick };
    });
    this.#chips.show(chips);
    patch(
      this.#lists,
      this.#type ? this.#report(this.#type) : [note('Pick a class to see who listens to it.')],
    );
  }

  reset(): void {
    this.#type = undefined;
  }

  pick(event: string): void {
    this.#type = this.#inspection.types.find((type) => nameOfType(type) === event);
  }

  #report(type: Function): Content[] {
    const event = nameOfType(type);
    const { hearing, paused, elsewhere } = listeners(this.#inspection.bus, type);
    const list = (title: string, groups: Listener[][]): Content[] =>
      titled(`${title}: ${count(groups.flat().length)}`, this.#lines(groups, event));
    const lists = [
      ...list(`Hear every ${event}, in order`, grouped(hearing)),
      ...list('Paused', steady(grouped(paused))),
      ...list('Aimed at one target', steady(grouped(elsewhere))),
    ];
    return lists.length > 0 ? lists : [note(`No one listens to ${event}.`)];
  }

  #lines(groups: readonly Listener[][], event: string): HTMLElement[] {
    const lines = groups
      .slice(0, MOST_GROUPS)
      .map((group) => this.#line(group[0]!, group.length, event));
    const more = groups.slice(MOST_GROUPS).flat().length;
    return more ? [...lines, note(`and ${count(more)} more`)] : lines;
  }

  #line(first: Listener, alike: number, event: string): HTMLElement {
    const targetsDiffer = alike > 1 && first.target !== first.owner;
    const terms = termsOf(targetsDiffer ? { ...first, target: undefined } : first, event);
    // A name, so that the page keeps no owner alive.
    const owner = nameOf(first.owner ?? this.#inspection.bus);
    return element(
      'p',
      { className: 'row' },
      element(
        'span',
        {},
        link(first.name, followBy(owner, this.#links)),
        element('span', { className: 'dim' }, ' ', ...linked(terms, this.#links)),
      ),
      element('span', {}, alike > 1 ? `+${count(alike - 1)} alike` : ''),
    );
  }
}

const followBy = (name: string, links: Links) => (): void => links.toOwner(name);
