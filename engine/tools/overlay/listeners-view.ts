import { listeners } from '../inspector/listeners.js';
import type { Listener } from '../inspector/types.js';
import { nameOf, nameOfType } from '../shared/names.js';
import { Chips } from './chips.js';
import { type Content, dimText, element, patchChildren, section } from './element.js';
import type { InspectionState } from './inspection-state.js';
import { formatCount } from './reports.js';
import { link, linkify, type Navigation, type View } from './view.js';

/** A longer list is grouped by the owner's class and the handler. */
const MAX_UNGROUPED = 12;
const MAX_GROUPS = 40;

function optionsText(listener: Listener, event: string): string {
  const options = [
    listener.event !== event && `on ${listener.event}`,
    listener.target !== undefined &&
      (listener.target === listener.owner ? 'on itself' : `aimed at ${nameOf(listener.target)}`),
    listener.priority !== 0 && `priority ${listener.priority}`,
    listener.once && 'once',
    listener.filtered && 'filtered',
    listener.pausedBy && `paused by ${listener.pausedBy}`,
  ];
  return options.filter(Boolean).join(', ');
}

/** What the listeners of one group have in common: all but which owner, target or bag it is. */
function groupKey(each: Listener): string {
  const { owner, name, handler, event, priority, once, filtered, pausedBy, target } = each;
  const call = typeof owner === 'object' ? name.replace(/#\d+/, '') : nameOf(handler);
  return [call, event, priority, once, filtered, !!pausedBy, target === owner].join(' ');
}

/** For a list that has no order of its own, so that no line moves from under the pointer. */
const sortedByKey = (groups: Listener[][]): Listener[][] =>
  groups.sort((a, b) => groupKey(a[0]!).localeCompare(groupKey(b[0]!)));

/** In the order of each group's first. */
function groupListeners(all: readonly Listener[]): Listener[][] {
  if (all.length <= MAX_UNGROUPED) return all.map((listener) => [listener]);
  const groups = new Map<string, Listener[]>();
  for (const each of all) {
    const key = groupKey(each);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()];
}

/** Who is subscribed to one class now. */
export class ListenersView implements View {
  readonly element: HTMLElement;
  readonly needsInspector = false;
  readonly isExpensive = true;
  readonly #inspection: InspectionState;
  readonly #navigation: Navigation;
  #type: Function | undefined;

  readonly #chips = new Chips('Event class');
  readonly #lists = element('div', { className: 'stack' });

  constructor(inspection: InspectionState, navigation: Navigation) {
    this.#inspection = inspection;
    this.#navigation = navigation;
    this.element = element('section', {}, this.#chips.element, this.#lists);
  }

  refresh(): void {
    const chips = this.#inspection.types.map((type) => {
      const select = (): void => {
        this.#type = type;
        this.refresh();
      };
      return { label: nameOfType(type), pressed: type === this.#type, select };
    });
    this.#chips.show(chips);
    patchChildren(
      this.#lists,
      this.#type ? this.#render(this.#type) : [dimText('Pick a class to see who listens to it.')],
    );
  }

  reset(): void {
    this.#type = undefined;
  }

  select(event: string): void {
    this.#type = this.#inspection.types.find((type) => nameOfType(type) === event);
  }

  #render(type: Function): Content[] {
    const event = nameOfType(type);
    const { hearing, paused, elsewhere } = listeners(this.#inspection.bus, type);
    const list = (title: string, groups: Listener[][]): Content[] =>
      section(`${title}: ${formatCount(groups.flat().length)}`, this.#lines(groups, event));
    const lists = [
      ...list(`Hear every ${event}, in order`, groupListeners(hearing)),
      ...list('Paused', sortedByKey(groupListeners(paused))),
      ...list('Aimed at one target', sortedByKey(groupListeners(elsewhere))),
    ];
    return lists.length > 0 ? lists : [dimText(`No one listens to ${event}.`)];
  }

  #lines(groups: readonly Listener[][], event: string): HTMLElement[] {
    const lines = groups
      .slice(0, MAX_GROUPS)
      .map((group) => this.#line(group[0]!, group.length, event));
    const more = groups.slice(MAX_GROUPS).flat().length;
    return more ? [...lines, dimText(`and ${formatCount(more)} more`)] : lines;
  }

  #line(first: Listener, groupSize: number, event: string): HTMLElement {
    const targetsDiffer = groupSize > 1 && first.target !== first.owner;
    const options = optionsText(targetsDiffer ? { ...first, target: undefined } : first, event);
    // A name, so that the page keeps no owner alive.
    const owner = nameOf(first.owner ?? this.#inspection.bus);
    return element(
      'p',
      { className: 'row' },
      element(
        'span',
        {},
        link(first.name, followOnClick(owner, this.#navigation)),
        element('span', { className: 'dim' }, ' ', ...linkify(options, this.#navigation)),
      ),
      element('span', {}, groupSize > 1 ? `+${formatCount(groupSize - 1)} alike` : ''),
    );
  }
}

const followOnClick = (name: string, navigation: Navigation) => (): void =>
  navigation.toOwner(name);
