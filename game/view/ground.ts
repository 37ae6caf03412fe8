import { Sprite, Texture } from 'pixi.js';
import { Random } from '../simulation/random.js';
import type { Field } from '../simulation/world/field.js';
import { MARGIN } from './camera.js';
import { createCanvasContext } from './paint.js';

/** The size of one pixel of the ground's texture, in field units. */
const TILE_SIZE = 8;
/** How far the ground extends past the field: the camera's margin, plus room for it to shake. */
const BORDER = MARGIN + 3 * TILE_SIZE;
const GRASS = ['#3f6239', '#43683b', '#416539', '#43683b', '#486e3e'];
const MUD = ['#5d5840', '#625b42', '#5f5a40', '#585539'];
const FENCE = { rail: '#8f6a3e', post: '#c9a36a' };

/**
 * Creates the ground: grass, with mud along each front (a vertical line where the two teams meet).
 * The ground covers everything that the camera can show, and a fence marks the edge of the field.
 */
export function paintGround(field: Field): Sprite {
  const columns = Math.ceil((field.width + BORDER * 2) / TILE_SIZE);
  const rows = Math.ceil((field.height + BORDER * 2) / TILE_SIZE);
  const context = createCanvasContext(columns, rows);
  const random = new Random(columns);
  for (let row = 0; row < rows; row++) {
    // Shift each row sideways, so that the strips of mud are not straight.
    const bend = Math.sin(row / 9) * 18 + Math.sin(row / 23) * 26;
    for (let column = 0; column < columns; column++) {
      const x = column * TILE_SIZE - BORDER;
      const isMud = Math.abs(x - field.nearestFrontX(x) + bend) < random.between(70, 130);
      const shades = isMud ? MUD : GRASS;
      context.fillStyle = shades[Math.floor(random.next() * shades.length)]!;
      context.fillRect(column, row, 1, 1);
    }
  }
  paintFence(context, field);
  const texture = Texture.from(context.canvas, true);
  texture.source.scaleMode = 'nearest';
  const ground = new Sprite({ texture, x: -BORDER, y: -BORDER, scale: TILE_SIZE });
  return ground.once('destroyed', () => texture.destroy(true));
}

/** Paints a fence just outside the field, to show the player where the hero has to stop. */
function paintFence(context: CanvasRenderingContext2D, { width, height }: Field): void {
  // The line runs 1.5 texture pixels outside the field on each side. The half pixel puts the line
  // on the centers of the pixels, which keeps it sharp.
  const start = BORDER / TILE_SIZE - 1.5;
  const columns = Math.ceil(width / TILE_SIZE) + 3;
  const rows = Math.ceil(height / TILE_SIZE) + 3;
  context.strokeStyle = FENCE.rail;
  context.strokeRect(start, start, columns, rows);
  context.strokeStyle = FENCE.post;
  context.setLineDash([1, 4]);
  context.lineDashOffset = 0.5;
  context.strokeRect(start, start, columns, rows);
}
