import type { Profiler } from '../profiler/profiler.js';
import type { FrameRecord, Summary, Trace } from '../profiler/types.js';
import { Chart, type Line } from './chart.js';
import { clockWarning } from './clock.js';
import { element } from './element.js';
import { caption, costs, count, leakWarnings, ms } from './reports.js';
import { COLORS } from './styles.js';

const TIME_LINES: Line[] = [
  { label: 'frame ms', color: COLORS.frame, read: (frame) => frame.frameMs },
  { label: 'dispatch ms', color: COLORS.dispatch, read: (frame) => frame.dispatchMs },
  { label: '16.7 ms budget', color: COLORS.budget, dashed: true, read: () => 1000 / 60 },
];
const CHURN_LINES: Line[] = [
  { label: 'added', color: COLORS.added, read: (frame) => frame.added },
  { label: 'removed', color: COLORS.removed, read: (frame) => frame.removed },
];

/** What the overlay shows: the profiler's frames as they come, or as they were when it paused. */
export class Panel {
  readonly element: HTMLDetailsElement;
  readonly #profiler: Profiler;
  #frames: readonly FrameRecord[] = [];
  #summary!: Summary;
  /** Set while paused, as the profiler goes on and drops these frames. */
  #held: Trace | undefined;
  #picked: FrameRecord | undefined;

  readonly #headline = element('span');
  readonly #alarm = element('span', { className: 'alarm', role: 'status' });
  readonly #leaks = element('div');
  readonly #caption = element('p', { className: 'dim' });
  readonly #costs = element('section');
  readonly #pause = element('button', { onclick: () => this.#togglePause() });
  readonly #slider = element('input', { type: 'range', min: '0', ariaLabel: 'Frame to inspect' });
  readonly #charts = [TIME_LINES, CHURN_LINES].map(
    (lines) => new Chart(lines, (position) => this.#pick(this.#frames[position])),
  );

  constructor(profiler: Profiler) {
    this.#profiler = profiler;
    this.#slider.oninput = () => this.#pick(this.#frames[this.#slider.valueAsNumber]);
    const warning = clockWarning();
    this.element = element(
      'details',
      { open: true, ontoggle: () => this.refresh() },
      element('summary', {}, element('b', {}, 'Knell'), this.#headline, this.#alarm),
      element(
        'section',
        {},
        this.#leaks,
        ...this.#charts.map((chart) => chart.element),
        this.#slider,
        element(
          'nav',
          {},
          this.#pause,
          element('button', { onclick: () => this.#pick(this.#summary.worstFrame) }, 'Worst frame'),
          element('button', { onclick: () => this.#saveTrace() }, 'Save trace'),
        ),
        element('p', { className: 'warning', hidden: !warning }, warning),
        this.#caption,
      ),
      this.#costs,
    );
  }

  get paused(): boolean {
    return !!this.#held;
  }

  refresh(): void {
    if (!this.#held) this.#frames = this.#profiler.frames;
    const last = this.#frames.at(-1);
    this.#headline.textContent = last
      ? `${ms(last.frameMs)} ms · ${count(last.live)} live`
      : 'waiting for endFrame()';
    if (!this.element.open) return;

    if (!this.#held) this.#summary = this.#profiler.summary();
    const source = this.#picked ?? this.#summary;
    for (const chart of this.#charts) chart.show(this.#frames, this.#picked);
    this.#pause.textContent = this.#held ? 'Go live' : 'Pause view';
    this.#slider.hidden = !this.#held;
    this.#slider.max = String(this.#frames.length - 1);
    this.#slider.value = String(this.#frames.indexOf(this.#picked ?? last!));
    this.#caption.textContent = caption(source);
    this.#costs.replaceChildren(...costs(source));
  }

  /** Apart from `refresh`, since it walks every subscription. */
  checkLeaks(): void {
    const leaks = this.#profiler.leaks();
    const alarm = leaks.length ? `${leaks.length} leaking` : '';
    // A screen reader would speak it each time that it is set.
    if (this.#alarm.textContent !== alarm) this.#alarm.textContent = alarm;
    this.#leaks.hidden = !leaks.length;
    this.#leaks.replaceChildren(...leakWarnings(leaks));
  }

  destroy(): void {
    for (const chart of this.#charts) chart.destroy();
  }

  #hold(): void {
    this.#held ??= this.#profiler.toTrace();
  }

  #togglePause(): void {
    if (this.#held) this.#held = this.#picked = undefined;
    else this.#hold();
    this.refresh();
  }

  #pick(frame: FrameRecord | undefined): void {
    this.#picked = frame;
    this.#hold();
    this.refresh();
  }

  #saveTrace(): void {
    const json = JSON.stringify(this.#held ?? this.#profiler.toTrace());
    const href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
    element('a', { href, download: 'knell-trace.json' }).click();
    // The browser reads the blob after the click has returned.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
