import type { CharacterKind, Team } from '../simulation/events.js';
import type { Upgrade } from '../simulation/player/state-events.js';
import { CHARACTER_ART, PALETTE, TEAM_COLORS } from './art.js';
import { ICON_ART } from './icons.js';

const OUTLINE_COLOR = '#15131c';

/**
 * Creates a canvas and returns its 2D context. `willReadFrequently` keeps the canvas off the GPU,
 * where painting single pixels is slow.
 */
export function createCanvasContext(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', {
    willReadFrequently: true,
  })!;
}

/**
 * Paints pixel art in the format of `art.ts` onto a new canvas, with a dark outline. `overlayColor`
 * is painted over the art, but not over the outline.
 */
export function paintArt(art: string, team: Team, overlayColor = '#0000'): HTMLCanvasElement {
  const rows = art.trim().split(/\s+/);
  const context = createCanvasContext(
    Math.max(...rows.map((row) => row.length)) + 2,
    rows.length + 2,
  );
  const pixels = rows.flatMap((row, y) =>
    Array.from(row).flatMap((letter, x) => (letter === '.' ? [] : [{ letter, x, y }])),
  );
  const colors: Record<string, string> = { ...PALETTE, ...TEAM_COLORS[team] };
  context.fillStyle = OUTLINE_COLOR;
  for (const { x, y } of pixels) {
    context.fillRect(x, y + 1, 3, 1);
    context.fillRect(x + 1, y, 1, 3);
  }
  for (const { letter, x, y } of pixels) {
    for (const color of [colors[letter]!, overlayColor]) {
      context.fillStyle = color;
      context.fillRect(x + 1, y + 1, 1, 1);
    }
  }
  return context.canvas;
}

export const paintPortrait = (kind: CharacterKind, team: Team): HTMLCanvasElement =>
  paintArt(CHARACTER_ART[kind], team);

export const paintUpgradeIcon = (upgrade: Upgrade): HTMLCanvasElement =>
  paintArt(ICON_ART[upgrade], 'red');

/** Paints a white circle with an opaque edge. `innerAlpha` is the opacity of the inside. */
export function paintDisc(radius: number, innerAlpha: number): HTMLCanvasElement {
  const context = createCanvasContext(radius * 2, radius * 2);
  for (let y = 0; y < radius * 2; y++) {
    for (let x = 0; x < radius * 2; x++) {
      const distanceFromEdge = radius - Math.hypot(x + 0.5 - radius, y + 0.5 - radius);
      context.fillStyle = `rgb(255 255 255 / ${distanceFromEdge < 0 ? 0 : distanceFromEdge < 1.5 ? 1 : innerAlpha})`;
      context.fillRect(x, y, 1, 1);
    }
  }
  return context.canvas;
}
