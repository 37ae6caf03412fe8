import type { Kind, Team } from '../simulation/events.js';
import type { Upgrade } from '../simulation/player/status.js';
import { CHARACTERS, PALETTE, TEAM_COLORS } from './art.js';
import { ICONS } from './icons.js';

const OUTLINE = '#15131c';

/** Kept off the GPU, where painting pixel by pixel is slow. */
export function canvasOf(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
  })!;
}

/** Turns a sprite's letters into pixels. A `wash` is laid over them, inside the outline. */
export function paint(art: string, team: Team, wash = '#0000'): HTMLCanvasElement {
  const rows = art.trim().split(/\s+/);
  const pen = canvasOf(Math.max(...rows.map((row) => row.length)) + 2, rows.length + 2);
  const pixels = rows.flatMap((row, y) =>
    Array.from(row).flatMap((letter, x) => (letter === '.' ? [] : [{ letter, x, y }])),
  );
  const colors: Record<string, string> = { ...PALETTE, ...TEAM_COLORS[team] };
  pen.fillStyle = OUTLINE;
  for (const { x, y } of pixels) {
    pen.fillRect(x, y + 1, 3, 1);
    pen.fillRect(x + 1, y, 1, 3);
  }
  for (const { letter, x, y } of pixels) {
    for (const color of [colors[letter]!, wash]) {
      pen.fillStyle = color;
      pen.fillRect(x + 1, y + 1, 1, 1);
    }
  }
  return pen.canvas;
}

export const portrait = (kind: Kind, team: Team): HTMLCanvasElement =>
  paint(CHARACTERS[kind], team);

export const icon = (upgrade: Upgrade): HTMLCanvasElement => paint(ICONS[upgrade], 'red');

/** A white circle, solid inside to this share of its alpha, with a firm rim. */
export function paintDisc(radius: number, fill: number): HTMLCanvasElement {
  const pen = canvasOf(radius * 2, radius * 2);
  for (let y = 0; y < radius * 2; y++) {
    for (let x = 0; x < radius * 2; x++) {
      const fromRim = radius - Math.hypot(x + 0.5 - radius, y + 0.5 - radius);
      pen.fillStyle = `rgb(255 255 255 / ${fromRim < 0 ? 0 : fromRim < 1.5 ? 1 : fill})`;
      pen.fillRect(x, y, 1, 1);
    }
  }
  return pen.canvas;
}
