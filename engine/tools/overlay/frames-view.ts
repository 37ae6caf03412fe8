import type { Profiler } from '../profiler/profiler.js';
import type { FrameRecord, Summary, Trace } from '../profiler/types.js';
import { Chart, type Line } from './chart.js';
import { element, patchChildren } from './element.js';
import { stopNavigationKeys } from './keys.js';
import { caption, costTables, omissionsText } from './reports.js';
import { COLORS } from './styles.js';
import { resolutionWarning } from './time-resolution.js';
import type { View } from './view.js';

const TIME_LINES: Line[] = [
  { label: 'frame ms', color: COLORS.frame, read: (frame) => frame.frameMs },
  { label: 'dispatch ms', color: COLORS.dispatch, read: (frame) => frame.within.dispatchMs },
  { label: '16.7 ms budget', color: COLORS.budget, dashed: true, read: () => 1000 / 60 },
];
const CHURN_LINES: Line[] = [
  { label: 'added', color: COLORS.added, read: (frame) => frame.added },
  { label: 'removed', color: COLORS.removed, read: (frame) => frame.removed },
];

/** The Frames tab: charts and tables of the profiler's frames. The user can pause it. */
export class FramesView implements View {
  readonly element: HTMLElement;
  readonly needsInspector = false;
  readonly isExpensive = false;
  readonly #profiler: Profiler;
  #frames: readonly FrameRecord[] = [];
  #summary!: Summary;
  /**
   * The trace of the displayed frames, while the view is paused. It is taken at the moment of
   * pausing, because the profiler keeps running and will drop those frames.
   */
  #pausedTrace: Trace | undefined;
  #selected: FrameRecord | undefined;

  readonly #caption = element('p', { className: 'dim' });
  readonly #saveNotice = element('p', { className: 'warning', role: 'status', hidden: true });
  readonly #costs = element('div', { className: 'stack' });
  readonly #pause = element('button', { onclick: () => this.#togglePause() });
  readonly #slider = element('input', { type: 'range', min: '0', ariaLabel: 'Frame to inspect' });
  readonly #charts = [TIME_LINES, CHURN_LINES].map(
    (lines) => new Chart(lines, (position) => this.#select(this.#frames[position])),
  );

  constructor(profiler: Profiler) {
    this.#profiler = profiler;
    this.#slider.oninput = () => this.#select(this.#frames[this.#slider.valueAsNumber]);
    this.#slider.onkeydown = stopNavigationKeys;
    const warning = resolutionWarning();
    this.element = element(
      'section',
      {},
      ...this.#charts.map((chart) => chart.element),
      this.#slider,
      element(
        'nav',
        {},
        this.#pause,
        element('button', { onclick: () => this.#select(this.#summary.worstFrame) }, 'Worst frame'),
        element('button', { onclick: () => this.#saveTrace() }, 'Save trace'),
      ),
      this.#saveNotice,
      element('p', { className: 'warning', hidden: !warning }, warning),
      this.#caption,
      this.#costs,
    );
  }

  refresh(): void {
    if (!this.#pausedTrace) {
      this.#frames = this.#profiler.frames;
      this.#summary = this.#profiler.summary();
    }
    const source = this.#selected ?? this.#summary;
    for (const chart of this.#charts) chart.show(this.#frames, this.#selected);
    this.#slider.hidden = !this.#pausedTrace;
    this.#slider.max = String(this.#frames.length - 1);
    this.#slider.value = String(this.#frames.indexOf(this.#selected ?? this.#frames.at(-1)!));
    patchChildren(this.#pause, [this.#pausedTrace ? 'Go live' : 'Pause view']);
    patchChildren(this.#caption, [caption(source)]);
    patchChildren(this.#costs, costTables(source));
  }

  reset(): void {
    this.#pausedTrace = this.#selected = undefined;
    this.#saveNotice.hidden = true;
  }

  destroy(): void {
    for (const chart of this.#charts) chart.destroy();
  }

  #pauseView(): void {
    this.#pausedTrace ??= this.#profiler.toTrace();
  }

  #togglePause(): void {
    if (this.#pausedTrace) this.reset();
    else this.#pauseView();
    this.refresh();
  }

  #select(frame: FrameRecord | undefined): void {
    this.#selected = frame;
    this.#pauseView();
    this.refresh();
  }

  #saveTrace(): void {
    const trace = this.#pausedTrace ?? this.#profiler.toTrace();
    const blob = new Blob([JSON.stringify(trace)], { type: 'application/json' });
    const href = URL.createObjectURL(blob);
    element('a', { href, download: 'knell-trace.json' }).click();
    // Revoke the URL later, because the browser reads the blob after `click` has returned.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    this.#saveNotice.textContent = omissionsText(trace);
    this.#saveNotice.hidden = !this.#saveNotice.textContent;
  }
}
