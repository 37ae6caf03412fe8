import type { Profiler } from '../profiler/profiler.js';
import { element, patchChildren } from './element.js';
import { EventsView } from './events-view.js';
import { FramesView } from './frames-view.js';
import { InspectionState } from './inspection-state.js';
import { addArrowKeyNavigation } from './keys.js';
import { LeakList } from './leak-list.js';
import { ListenersView } from './listeners-view.js';
import { OwnerView } from './owner-view.js';
import { formatCount, formatMs } from './reports.js';
import type { Navigation, View } from './view.js';

/** The overlay's content: the title bar, the leak warnings, the tabs and the open view. */
export class Panel {
  readonly element: HTMLDetailsElement;
  readonly inspection: InspectionState;
  readonly #profiler: Profiler;
  readonly #headline = element('span');
  readonly #leaks: LeakList;
  readonly #frames: FramesView;
  readonly #events: EventsView;
  readonly #owner: OwnerView;
  readonly #tabs = new Map<View, HTMLElement>();
  #view: View;

  constructor(profiler: Profiler) {
    const navigation: Navigation = {
      toOwner: (name) => this.#followNamed(name),
      toEmit: (emit) => {
        this.#goTo(this.#events);
        this.#events.select(emit);
      },
      toListeners: (event) => {
        listeners.select(event);
        this.#goTo(listeners);
      },
    };
    this.#profiler = profiler;
    this.inspection = new InspectionState(profiler._bus);
    this.#leaks = new LeakList(profiler);
    this.#view = this.#frames = new FramesView(profiler);
    this.#events = new EventsView(this.inspection, navigation);
    this.#owner = new OwnerView(this.inspection, navigation);
    const listeners = new ListenersView(this.inspection, navigation);
    const views = {
      Frames: this.#frames,
      Events: this.#events,
      Listeners: listeners,
      Owner: this.#owner,
    };
    for (const [label, view] of Object.entries(views)) {
      Object.assign(view.element, { role: 'tabpanel', ariaLabel: label });
      this.#tabs.set(
        view,
        element('button', { role: 'tab', onclick: () => this.#open(view) }, label),
      );
    }
    const tabs = element('div', { role: 'tablist' }, ...this.#tabs.values());
    this.element = element(
      'details',
      { open: true, ontoggle: () => this.element.isConnected && this.refresh() },
      element('summary', {}, element('b', {}, 'Knell'), this.#headline, this.#leaks.leakCount),
      this.#leaks.element,
      element(
        'header',
        {},
        addArrowKeyNavigation(tabs, (tab) => tab.click()),
        element('button', { onclick: () => this.#reset() }, 'Reset'),
      ),
      ...Object.values(views).map((view) => view.element),
    );
    this.#markOpenView();
  }

  /** Updates the title and the open view. An expensive view is updated only in a full refresh. */
  refresh(isFullRefresh = true): void {
    const last = this.#profiler.frames.at(-1);
    const figures = last && `${formatMs(last.frameMs)} ms · ${formatCount(last.live)} live`;
    patchChildren(this.#headline, [figures ?? 'waiting for endFrame()']);
    if (this.element.open && this.#view.needsInspector) this.inspection.start();
    else this.#stopInspecting();
    if (this.element.open && (isFullRefresh || !this.#view.isExpensive)) this.#view.refresh();
  }

  checkLeaks(): void {
    this.#leaks.check();
  }

  follow(owner: unknown): void {
    this.#owner.missingOwner = undefined;
    this.inspection.follow(owner);
    if (owner == null) return this.refresh();
    this.element.open = true;
    this.#open(this.#owner);
  }

  destroy(): void {
    this.#stopInspecting();
    this.inspection.follow(undefined);
    this.#frames.destroy();
  }

  #stopInspecting(): void {
    this.inspection.stop();
    this.#events.reset();
  }

  /** Follows the owner whose name was clicked, or stops following if there is no name. */
  #followNamed(name: string | undefined): void {
    const owner = name && this.inspection.ownerNamed(name);
    const isFollowed = name !== undefined && name === this.inspection.follower?.name;
    this.#owner.missingOwner = owner === undefined && !isFollowed ? name : undefined;
    if (!isFollowed && !this.#owner.missingOwner) this.inspection.follow(owner);
    this.#open(this.#owner);
    this.#tabs.get(this.#owner)!.focus();
  }

  /** Opens a view from a link. The link becomes hidden, so the focus moves to the view's tab. */
  #goTo(view: View): void {
    if (view === this.#view) return;
    this.#open(view);
    this.#tabs.get(view)!.focus();
  }

  #open(view: View): void {
    this.#view = view;
    this.#markOpenView();
    this.refresh();
  }

  #markOpenView(): void {
    for (const [view, tab] of this.#tabs) {
      const isOpen = view === this.#view;
      view.element.hidden = !isOpen;
      Object.assign(tab, { ariaSelected: String(isOpen), tabIndex: isOpen ? 0 : -1 });
    }
  }

  #reset(): void {
    this.#profiler.reset();
    this.inspection.stop();
    for (const view of this.#tabs.keys()) view.reset();
    this.checkLeaks();
    this.refresh();
  }
}
