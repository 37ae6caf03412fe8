import type { Profiler } from '../profiler/profiler.js';
import type { FrameRecord, Summary, Trace } from '../profiler/types.js';
import { Chart, type Line } from './chart.js';
import { clockWarning } from './clock.js';
import { element, patch } from './element.js';
import { keepMoves } from './keys.js';
import { caption, costs, omissions } from './reports.js';
import { COLORS } from './styles.js';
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

/** The profiler's frames as they come, or as they were when the view paused. */
export class FramesView implements View {
  readonly element: HTMLElement;
  readonly inspects = false;
  readonly slow = false;
  readonly #profiler: Profiler;
  #frames: readonly FrameRecord[] = [];
  #summary!: Summary;
  /** Set while paused, as the profiler goes on and drops these frames. */
  #held: Trace | undefined;
  #picked: FrameRecord | undefined;

  readonly #caption = element('p', { className: 'dim' });
  readonly #saved = element('p', { className: 'warning', role: 'status', hidden: true });
  readonly #costs = element('div', { className: 'stack' });
  readonly #pause = element('button', { onclick: () => this.#togglePause() });
  readonly #slider = element('input', { type: 'range', min: '0', ariaLabel: 'Frame to inspect' });
  readonly #charts = [TIME_LINES, CHURN_LINES].map(
    (lines) => new Chart(lines, (position) => this.#pick(this.#frames[position])),
  );

  constructor(profiler: Profiler) {
    this.#profiler = profiler;
    this.#slider.oninput = () => this.#pick(this.#frames[this.#slider.valueAsNumber]);
    this.#slider.onkeydown = keepMoves;
    const warning = clockWarning();
    this.element = element(
      'section',
      {},
      ...this.#charts.map((chart) => chart.element),
      this.#slider,
      element(
        'nav',
        {},
        this.#pause,
        element('button', { onclick: () => this.#pick(this.#summary.worstFrame) }, 'Worst frame'),
        element('button', { onclick: () => this.#saveTrace() }, 'Save trace'),
      ),
      this.#saved,
      element('p', { className: 'warning', hidden: !warning }, warning),
      this.#caption,
      this.#costs,
    );
  }

  refresh(): void {
    if (!this.#held) {
      this.#frames = this.#profiler.frames;
      this.#summary = this.#profiler.summary();
    }
    const source = this.#picked ?? this.#summary;
    for (const chart of this.#charts) chart.show(this.#frames, this.#picked);
    this.#slider.hidden = !this.#held;
    this.#slider.max = String(this.#frames.length - 1);
    this.#slider.value = String(this.#frames.indexOf(this.#picked ?? this.#frames.at(-1)!));
    patch(this.#pause, [this.#held ? 'Go live' : 'Pause view']);
    patch(this.#caption, [caption(source)]);
    patch(this.#costs, costs(source));
  }

  reset(): void {
    this.#held = this.#picked = undefined;
    this.#saved.hidden = true;
  }

  destroy(): void {
    for (const chart of this.#charts) chart.destroy();
  }

  #hold(): void {
    this.#held ??= this.#profiler.toTrace();
  }

  #togglePause(): void {
    if (this.#held) this.reset();
    else this.#hold();
    this.refresh();
  }

  #pick(frame: FrameRecord | undefined): void {
    this.#picked = frame;
    this.#hold();
    this.refresh();
  }

  #saveTrace(): void {
    const trace = this.#held ?? this.#profiler.toTrace();
    const blob = new Blob([JSON.stringify(trace)], { type: 'application/json' });
    const href = URL.createObjectURL(blob);
    element('a', { href, download: 'knell-trace.json' }).click();
    // The browser reads the blob after the click has returned.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    this.#saved.textContent = omissions(trace);
    this.#saved.hidden = !this.#saved.textContent;
  }
}
