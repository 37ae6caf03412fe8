import { fieldsText } from '../inspector/preview.js';
import type { Emit } from '../inspector/types.js';
import { Chips } from './chips.js';
import { dimText, element, patchChildren } from './element.js';
import { emitDetail } from './emit-detail.js';
import type { InspectionState } from './inspection-state.js';
import { indexAfterKey } from './keys.js';
import { formatCount, formatCountOf } from './reports.js';
import type { Navigation, View } from './view.js';

const MAX_ROWS = 100;

/**
 * Returns whether an emit contains every plain word of the filter, and no word that has a `-`
 * prefix.
 */
function matches(emit: Emit, words: readonly string[]): boolean {
  if (words.length === 0) return true;
  const parts = [emit, emit.cause?.handler ?? '', emit.canceledBy ? 'canceled' : '', ...emit.heard];
  // A space is added after each `#number`, so that `Knight#1` does not match `Knight#12`.
  const text = `${parts.join(' ')} `.toLowerCase().replace(/(#\d+)/g, '$1 ');
  return words.every((word) =>
    word[0] === '-' ? !text.includes(word.slice(1)) : text.includes(word),
  );
}

/** Splits the filter into words, and adds the same space after each `#number` as `matches` does. */
const wordsOf = (filter: string): string[] =>
  (filter.toLowerCase().match(/\S+/g) ?? [])
    .filter((word) => word !== '-')
    .map((word) => word.replace(/(#\d+)/g, '$1 '));

/** The Events tab: the log, newest first, and the details of the selected emit. */
export class EventsView implements View {
  readonly element: HTMLElement;
  readonly needsInspector = true;
  readonly isExpensive = false;
  readonly #inspection: InspectionState;
  readonly #navigation: Navigation;
  /**
   * The log as of the last refresh. Freezing keeps this copy, so that a click selects the row that
   * the user saw.
   */
  #log: readonly Emit[] = [];
  /** The emits that are displayed, after filtering. */
  #rows: Emit[] = [];
  #onlyClass: string | undefined;
  #selected: Emit | undefined;

  readonly #chips = new Chips('Show only one class');
  readonly #freeze = element('button', { onclick: () => this.#toggleFreeze() });
  readonly #filter = element('input', {
    type: 'search',
    placeholder: 'Filter: words, or -words',
    ariaLabel: 'Filter the log',
    oninput: () => this.refresh(),
    onkeydown: (event) => event.stopPropagation(),
  });
  readonly #list = element('div', {
    className: 'log',
    role: 'listbox',
    ariaLabel: 'Emits, newest first',
    tabIndex: 0,
    onkeydown: (event) => this.#move(event),
    onpointerdown: () => this.#setFrozen(true),
  });
  readonly #detail = element('div', { className: 'stack' });

  constructor(inspection: InspectionState, navigation: Navigation) {
    this.#inspection = inspection;
    this.#navigation = navigation;
    const controls = element('nav', {}, this.#filter, this.#freeze);
    this.element = element('section', {}, controls, this.#chips.element, this.#list, this.#detail);
  }

  refresh(): void {
    const { inspector, follower } = this.#inspection;
    if (!inspector!.frozen) this.#log = inspector!.log;
    patchChildren(this.#freeze, [inspector!.frozen ? 'Go live' : 'Freeze']);
    this.#showChips();
    this.#showRows();
    const hint = `${formatCountOf(this.#log.length, 'emit')} kept. Pick one to see its causes and effects.`;
    patchChildren(
      this.#detail,
      this.#selected ? emitDetail(this.#selected, follower, this.#navigation) : [dimText(hint)],
    );
  }

  reset(): void {
    this.#selected = undefined;
    this.#log = this.#rows = [];
  }

  select(emit: Emit): void {
    const hadFocus = this.#detail.matches(':focus-within');
    this.#selected = emit;
    this.#setFrozen(true);
    this.refresh();
    if (hadFocus) this.#detail.querySelector<HTMLElement>('[aria-current]')!.focus();
    const row = this.#list.children[this.#rows.indexOf(emit)];
    if (!hadFocus) row?.scrollIntoView({ block: 'nearest' });
  }

  #setFrozen(frozen: boolean): void {
    const inspector = this.#inspection.inspector!;
    if (this.#log.length === 0) this.#log = inspector.log;
    inspector.frozen = frozen;
  }

  #toggleFreeze(): void {
    this.#selected = undefined;
    this.#setFrozen(!this.#inspection.inspector!.frozen);
    this.refresh();
  }

  #move(event: KeyboardEvent): void {
    const to = indexAfterKey(event, this.#rows.indexOf(this.#selected!), this.#rows.length);
    if (to !== undefined) this.select(this.#rows[to]!);
  }

  #showChips(): void {
    const names = new Set(this.#log.map((emit) => emit.name));
    if (this.#onlyClass !== undefined) names.add(this.#onlyClass);
    const chips = [...names].map((label) => {
      const pressed = label === this.#onlyClass;
      const select = (): void => {
        this.#onlyClass = pressed ? undefined : label;
        this.refresh();
      };
      return { label, pressed, select };
    });
    this.#chips.show(chips);
  }

  #showRows(): void {
    const words = wordsOf(this.#filter.value);
    this.#rows = [];
    for (let at = this.#log.length - 1; at >= 0 && this.#rows.length < MAX_ROWS; at--) {
      const emit = this.#log[at]!;
      if ((this.#onlyClass ?? emit.name) === emit.name && matches(emit, words))
        this.#rows.push(emit);
    }
    patchChildren(
      this.#list,
      this.#rows.map((emit) => this.#row(emit)),
    );
    const active = this.#rows.includes(this.#selected!) ? `emit-${this.#selected!.id}` : '';
    this.#list.setAttribute('aria-activedescendant', active);
  }

  #row(emit: Emit): HTMLElement {
    return element(
      'div',
      {
        id: `emit-${emit.id}`,
        role: 'option',
        ariaSelected: String(emit === this.#selected),
        onclick: () => this.select(emit),
      },
      element('b', { className: emit.canceledBy ? 'canceled' : '' }, emit.name),
      element('span', { className: 'dim' }, fieldsText(emit.fields)),
      element(
        'span',
        { className: emit.heardCount ? 'heard' : 'dim', title: 'Handlers called' },
        formatCount(emit.heardCount),
      ),
    );
  }
}
