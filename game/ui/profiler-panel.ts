import { Entity } from 'knell';
import { mountOverlay, type Overlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';
import type { GameLoop } from '../game-loop.js';
import { byId, setText } from './dom.js';

/**
 * The counters show a mean over this many frames. On a fast display or at a slow game speed, many
 * frames have no step, so the value for a single frame would often drop to 0.
 */
const AVERAGED_FRAMES = 20;

const overlayRoot = (): ShadowRoot | null | undefined =>
  byId('profiler').firstElementChild?.shadowRoot;
const overlayTabs = (): HTMLElement[] => [
  ...(overlayRoot()?.querySelectorAll<HTMLElement>('[role=tab]') ?? []),
];

/**
 * Scrolls the overlay's log to the top of the side panel whenever another emit is selected. The
 * emit's details are below the log, where they would often be off the screen.
 */
function revealSelectedEmits(): MutationObserver {
  const attribute = 'aria-activedescendant';
  const log = overlayRoot()!.querySelector('[role=listbox][aria-label^=Emits]')!;
  const observer = new MutationObserver(([first]) => {
    const selected = log.getAttribute(attribute);
    if (selected && selected !== first!.oldValue) log.scrollIntoView({ block: 'start' });
  });
  observer.observe(log, { attributeFilter: [attribute], attributeOldValue: true });
  return observer;
}

/** Owns the profiler, and shows its results in the counters and in the overlay. */
export class ProfilerPanel extends Entity {
  readonly #loop: GameLoop;
  #profiler!: Profiler;
  #overlay: Overlay | undefined;

  constructor(parent: Entity, loop: GameLoop) {
    super(parent);
    this.#loop = loop;
    this.locatesLeaks = false;
  }

  get overlay(): Overlay {
    return this.#overlay!;
  }

  /**
   * Turns the options that locate a leak on or off. They are slow, and changing them takes a new
   * profiler.
   */
  set locatesLeaks(enabled: boolean) {
    const bag = this.subscriptions.renew('profiler');
    this.#profiler = new Profiler(this.bus, { captureSites: enabled, watchDestroyed: enabled });
    bag.add(this.#profiler);
    this.#loop.profiler = this.#profiler;
    this.resetFigures();
    this.#replaceOverlay(this.#overlay?.followed);
  }

  /**
   * Discards all that describes an earlier battle. The profiler itself stays, because only it knows
   * the source lines of the subscriptions that have leaked so far.
   */
  forgetBattle(): void {
    this.resetFigures();
    this.#replaceOverlay(undefined);
  }

  /** Discards the measured frames, so that the figures describe the battle as it is now. */
  resetFigures(): void {
    this.#profiler.reset();
    // A stopped loop records no frames. Record one, so that there are figures to show.
    if (this.#loop.stopped) this.#profiler.endFrame();
  }

  /** Shows the number of subscriptions, and how many are added and removed per frame. */
  showCounters(): void {
    setText('live', this.bus.listenerCount());
    const frames = this.#profiler.frames.slice(-AVERAGED_FRAMES);
    for (const counter of ['added', 'removed'] as const) {
      const total = frames.reduce((sum, frame) => sum + frame[counter], 0);
      setText(counter, total / Math.max(1, frames.length));
    }
  }

  /** Mounts a new overlay, which follows `owner` and has the same view open as the old one. */
  #replaceOverlay(owner: unknown): void {
    const openTab = overlayTabs().findIndex((tab) => tab.ariaSelected === 'true');
    const bag = this.subscriptions.renew('overlay');
    this.#overlay = mountOverlay(this.#profiler, { parent: byId('profiler') });
    bag.add(this.#overlay).add(revealSelectedEmits());
    this.#overlay.follow(owner);
    overlayTabs()[openTab]?.click();
  }
}
