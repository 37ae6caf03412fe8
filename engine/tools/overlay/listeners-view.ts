import { listeners } from '../inspector/listeners.js';
import type { Listener } from '../inspector/types.js';
import { nameOf, nameOfType } from '../shared/names.js';
import { Chips } from './chips.js';
import { type Content, dimText, element, patchChildren, section } from './element.js';
import type { InspectionState } from './inspection-state.js';
import { formatCount } from './reports.js';
import { link, linkify, type Navigation, type View } from './view.js';

/** A list that is longer than this is grouped by owner class and handler. */
const MAX_UNGROUPED = 12;
const MAX_GROUPS = 40;

/** Describes how a subscription differs from a plain subscription to `event`. */
function optionsText(listener: Listener, event: string): string {
  const options = [
    listener.event !== event && `on ${listener.event}`,
    listener.target !== undefined &&
      (listener.target === listener.owner ? 'on itself' : `for target ${nameOf(listener.target)}`),
    listener.priority !== 0 && `priority ${listener.priority}`,
    listener.once && 'once',
    listener.filtered && 'filtered',
    listener.pausedBy && `paused by ${listener.pausedBy}`,
  ];
  return options.filter(Boolean).join(', ');
}

/**
 * Returns a key that is equal for subscriptions that differ only in their individual owner, target
 * or bag.
 */
function groupKey(each: Listener): string {
  const { owner, name, handler, event, priority, once, filtered, pausedBy, target } = each;
  const call = typeof owner === 'object' ? name.replace(/#\d+/, '') : nameOf(handler);
  return [call, event, priority, once, filtered, !!pausedBy, target === owner].join(' ');
}

/** Sorts groups that have no natural order, so that lines do not move under the mouse pointer. */
const sortedByKey = (groups: Listener[][]): Listener[][] =>
  groups.sort((a, b) => groupKey(a[0]!).localeCompare(groupKey(b[0]!)));

/** Groups similar subscriptions. The groups are in the order of their first members. */
function groupListeners(all: readonly Listener[]): Listener[][] {
  if (all.length <= MAX_UNGROUPED) return all.map((listener) => [listener]);
  const groups = new Map<string, Listener[]>();
  for (const each of all) {
    const key = groupKey(each);
    if (!groups.get(key)?.push(each)) groups.set(key, [each]);
  }
  return [...groups.values()];
}

/** The Listeners tab: the current subscriptions to one event class. */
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
      ...list(`Receive every ${event}, in order`, groupListeners(hearing)),
      ...list('Paused', sortedByKey(groupListeners(paused))),
      ...list('Receive it for one target', sortedByKey(groupListeners(elsewhere))),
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

  /** Renders a group as its first subscription and a count of the others. */
  #line(first: Listener, groupSize: number, event: string): HTMLElement {
    const targetsDiffer = groupSize > 1 && first.target !== first.owner;
    const options = optionsText(targetsDiffer ? { ...first, target: undefined } : first, event);
    // The link holds the owner's name, so that the page does not keep the owner alive.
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

/** This is a separate function so that the click handler's closure cannot capture an owner. */
const followOnClick = (name: string, navigation: Navigation) => (): void =>
  navigation.toOwner(name);
