import { Sprite, Texture } from 'pixi.js';
import { distance } from '../simulation/geometry.js';
import { Random } from '../simulation/random.js';
import type { Field } from '../simulation/world/field.js';
import { MARGIN } from './camera.js';
import { canvasOf } from './paint.js';

const TILE = 8;
/** With room for the camera to shake. */
const BORDER = MARGIN + 3 * TILE;
const GRASS = ['#3f6239', '#43683b', '#416539', '#43683b', '#486e3e'];
const MUD = ['#5d5840', '#625b42', '#5f5a40', '#585539'];

/** Grass, trodden to mud along each front, and in shadow where no one can go. */
export function paintGround(field: Field): Sprite {
  const columns = Math.ceil((field.width + BORDER * 2) / TILE);
  const rows = Math.ceil((field.height + BORDER * 2) / TILE);
  const pen = canvasOf(columns, rows);
  const random = new Random(columns);
  for (let row = 0; row < rows; row++) {
    const bend = Math.sin(row / 9) * 18 + Math.sin(row / 23) * 26;
    for (let column = 0; column < columns; column++) {
      const x = column * TILE - BORDER;
      const isMud = Math.abs(x - field.nearestFront(x) + bend) < random.between(70, 130);
      const shades = isMud ? MUD : GRASS;
      pen.fillStyle = shades[Math.floor(random.next() * shades.length)]!;
      pen.fillRect(column, row, 1, 1);
      const y = row * TILE - BORDER;
      if (distance(field.inside(x, y), { x, y }) <= TILE) continue;
      pen.fillStyle = '#0c0e1380';
      pen.fillRect(column, row, 1, 1);
    }
  }
  const texture = Texture.from(pen.canvas, true);
  texture.source.scaleMode = 'nearest';
  const ground = new Sprite({ texture, x: -BORDER, y: -BORDER, scale: TILE });
  return ground.once('destroyed', () => texture.destroy(true));
}
