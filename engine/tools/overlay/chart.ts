import uPlot from 'uplot';
import type { FrameRecord } from '../profiler/types.js';
import { element } from './element.js';
import { COLORS } from './styles.js';

const HEIGHT = 72;

/** One line of a chart. `read` returns its value for a frame. */
export interface Line {
  readonly label: string;
  readonly color: string;
  readonly dashed?: boolean;
  readonly read: (frame: FrameRecord) => number;
}

/**
 * Returns the top of the y axis. It is limited to about twice the 90th percentile, so that a rare
 * spike goes off the chart and does not flatten the rest.
 */
function scaleMaximum([, ...lines]: uPlot.AlignedData): number {
  const tops = lines.map((line) => {
    const sorted = Float64Array.from(line as number[]).sort();
    return Math.min(sorted.at(-1) ?? 0, 2 * (sorted[Math.floor(sorted.length * 0.9)] || Infinity));
  });
  return (Math.max(...tops) || 1) * 1.1;
}

/** A line chart of the kept frames. Clicking it selects a frame. */
export class Chart {
  readonly element: HTMLElement;
  readonly #lines: readonly Line[];
  readonly #plot: uPlot;
  #selected: FrameRecord | undefined;

  constructor(lines: readonly Line[], onSelect: (position: number) => void) {
    const keys = lines.map(({ label, color }) => {
      const key = element('span', {}, label);
      key.style.color = color;
      return key;
    });
    this.element = element('figure', {}, element('figcaption', {}, ...keys));
    this.#lines = lines;
    this.#plot = new uPlot(this.#options(), [[], ...lines.map(() => [])], this.element);
    this.#plot.over.addEventListener('pointerup', ({ offsetX }) =>
      onSelect(this.#plot.posToIdx(offsetX)),
    );
  }

  show(frames: readonly FrameRecord[], selected: FrameRecord | undefined): void {
    const width = this.element.clientWidth;
    if (width && width !== this.#plot.width) this.#plot.setSize({ width, height: HEIGHT });
    this.#selected = selected;
    this.#plot.setData([
      frames.map((frame) => frame.index),
      ...this.#lines.map(({ read }) => frames.map(read)),
    ]);
  }

  destroy(): void {
    this.#plot.destroy();
  }

  #options(): uPlot.Options {
    const grid = { stroke: COLORS.line, width: 1 };
    const font = '10px ui-monospace, monospace';
    return {
      width: 320,
      height: HEIGHT,
      padding: [6, 0, 6, 0],
      legend: { show: false },
      select: { show: false, left: 0, top: 0, width: 0, height: 0 },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: { x: { time: false }, y: { range: (plot) => [0, scaleMaximum(plot.data)] } },
      axes: [
        { show: false },
        { stroke: COLORS.dim, font, size: 40, gap: 3, space: 18, grid, ticks: { show: false } },
      ],
      series: [
        {},
        ...this.#lines.map(({ color, dashed }) => ({
          stroke: color,
          dash: dashed ? [4, 4] : [],
          points: { show: false },
        })),
      ],
      hooks: { draw: [(plot) => this.#markSelected(plot)] },
    };
  }

  /** Draws a vertical line at the selected frame. */
  #markSelected(plot: uPlot): void {
    if (!this.#selected) return;
    const x = plot.valToPos(this.#selected.index, 'x', true);
    plot.ctx.fillStyle = 'white';
    plot.ctx.fillRect(x - 1, plot.bbox.top, 2, plot.bbox.height);
  }
}
