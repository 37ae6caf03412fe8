import { Sprite, Texture } from 'pixi.js';
import { distance } from '../simulation/geometry.js';
import { Random } from '../simulation/random.js';
import type { Field } from '../simulation/world/field.js';
import { MARGIN } from './camera.js';
import { createCanvasContext } from './paint.js';

const TILE_SIZE = 8;
/** With room for the camera to shake. */
const BORDER = MARGIN + 3 * TILE_SIZE;
const GRASS = ['#3f6239', '#43683b', '#416539', '#43683b', '#486e3e'];
const MUD = ['#5d5840', '#625b42', '#5f5a40', '#585539'];

/** Grass, trodden to mud along each front, and in shadow where no one can go. */
export function paintGround(field: Field): Sprite {
  const columns = Math.ceil((field.width + BORDER * 2) / TILE_SIZE);
  const rows = Math.ceil((field.height + BORDER * 2) / TILE_SIZE);
  const context = createCanvasContext(columns, rows);
  const random = new Random(columns);
  for (let row = 0; row < rows; row++) {
    const bend = Math.sin(row / 9) * 18 + Math.sin(row / 23) * 26;
    for (let column = 0; column < columns; column++) {
      const x = column * TILE_SIZE - BORDER;
      const isMud = Math.abs(x - field.nearestFrontX(x) + bend) < random.between(70, 130);
      const shades = isMud ? MUD : GRASS;
      context.fillStyle = shades[Math.floor(random.next() * shades.length)]!;
      context.fillRect(column, row, 1, 1);
      const y = row * TILE_SIZE - BORDER;
      if (distance(field.clampPoint(x, y), { x, y }) <= TILE_SIZE) continue;
      context.fillStyle = '#0c0e1380';
      context.fillRect(column, row, 1, 1);
    }
  }
  const texture = Texture.from(context.canvas, true);
  texture.source.scaleMode = 'nearest';
  const ground = new Sprite({ texture, x: -BORDER, y: -BORDER, scale: TILE_SIZE });
  return ground.once('destroyed', () => texture.destroy(true));
}
