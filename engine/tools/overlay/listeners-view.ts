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

/** In the order of each group's first. */
function grouped(all: readonly Listener[]): Listener[][] {
  if (all.length <= MOST_SINGLES) return all.map((listener) => [listener]);
  const groups = new Map<string, Listener[]>();
  for (const each of all) {
    const handler =
      typeof each.owner === 'object' ? each.name.replace(/#\d+/, '') : nameOf(each.handler);
    const key = `${handler} ${each.event} ${each.priority}`;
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
    const lists = [
      ...titled(
        `Hear every ${event}, in order: ${count(hearing.length)}`,
        this.#lines(hearing, event),
      ),
      ...titled(`Paused: ${count(paused.length)}`, this.#lines(paused, event)),
      ...titled(`Aimed at one target: ${count(elsewhere.length)}`, this.#lines(elsewhere, event)),
    ];
    return lists.length > 0 ? lists : [note(`No one listens to ${event}.`)];
  }

  #lines(all: readonly Listener[], event: string): HTMLElement[] {
    const groups = grouped(all);
    const lines = groups
      .slice(0, MOST_GROUPS)
      .map((group) => this.#line(group[0]!, group.length, event));
    const more = groups.slice(MOST_GROUPS).flat().length;
    return more ? [...lines, note(`and ${count(more)} more`)] : lines;
  }

  #line(first: Listener, alike: number, event: string): HTMLElement {
    const terms = termsOf(alike > 1 ? { ...first, target: undefined } : first, event);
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
