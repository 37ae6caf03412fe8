import { writeFileSync } from 'node:fs';
import { contest, markdown, type Plan, rounded } from './suite.js';

const SIZES = [100, 1000, 10_000, 100_000];
const CHARTED = {
  knell: '#c77700',
  'bare-map': '#7a8190',
  'mini-signals': '#1a73e8',
  playcanvas: '#188038',
  eventemitter3: '#d93025',
};

/** Milliseconds per frame against the crowd, both on log scales. */
function chart(series: Map<string, number[]>): string {
  const x = (index: number): number => 70 + index * 150;
  const y = (ms: number): number => Math.round(300 - (Math.log10(ms) + 2) * 50);
  const text = (left: number, top: number, words: string, more = ''): string =>
    `<text x="${left}" y="${top + 4}" ${more}>${words}</text>`;
  let lastLabel = Infinity;
  const lines = [...series]
    .filter(([name]) => name in CHARTED)
    .sort(([, a], [, b]) => a.at(-1)! - b.at(-1)!)
    .map(([name, times]) => {
      const color = CHARTED[name as keyof typeof CHARTED];
      const points = times.map((ms, index) => `${x(index)},${y(ms)}`).join(' ');
      lastLabel = Math.min(lastLabel - 14, y(times.at(-1)!));
      const width = name === 'knell' ? 4 : 2;
      return `<polyline points="${points}" fill="none" stroke="${color}" stroke-width="${width}"/>${text(x(3) + 8, lastLabel, name, `fill="${color}"`)}`;
    });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 630 350" font-family="sans-serif" font-size="12">',
    '<rect width="630" height="350" fill="white"/>',
    text(
      70,
      16,
      'Time for one frame, by the number of entities. Lower is better.',
      'font-weight="bold"',
    ),
    ...[0.01, 0.1, 1, 10, 100, 1000].map(
      (ms) =>
        `<path d="M70 ${y(ms)}H520" stroke="#ddd"/>${text(62, y(ms), `${ms} ms`, 'text-anchor="end"')}`,
    ),
    ...SIZES.map((size, index) => text(x(index), 320, rounded(size), 'text-anchor="middle"')),
    ...lines,
    '</svg>\n',
  ].join('\n');
}

export async function crowds(plan: Plan): Promise<string> {
  const series = new Map<string, number[]>();
  for (const crowd of SIZES) {
    for (const [name, { mean }] of await contest(plan, { workload: 'frame', crowd })) {
      series.set(name, [...(series.get(name) ?? []), mean]);
    }
  }
  if (plan.chart) writeFileSync(plan.chart, chart(series));
  const [[, own], ...peers] = [...series] as [[string, number[]], ...[string, number[]][]];
  return markdown([
    ["Knell's speed on frame against", ...SIZES.map(rounded)],
    ...peers.map(([name, times]) => [name, ...times.map((ms, i) => `${rounded(ms / own[i]!)}×`)]),
    ["(Knell's ms per step)", ...own.map(rounded)],
  ]);
}
