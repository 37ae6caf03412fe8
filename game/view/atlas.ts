import { CanvasSource, Rectangle, Texture } from 'pixi.js';
import type { Kind, Team } from '../simulation/events.js';
import { CHARACTERS, GLYPHS, PROJECTILES, TEAM_COLORS } from './art.js';
import { canvasOf, paint, paintDisc } from './paint.js';

const SIZE = 512;
const WASHES = { plain: '#0000', hit: '#ffffffc0', frozen: '#b8f0ffb0', dead: '#30303090' };

export type Looks = Record<keyof typeof WASHES, Texture>;

function mapValues<Key extends PropertyKey, From, To>(
  record: Record<Key, From>,
  convert: (value: From, key: Key) => To,
): Record<Key, To> {
  const entries = Object.entries<From>(record).map(([key, value]) => [
    key,
    convert(value, key as Key),
  ]);
  return Object.fromEntries(entries) as Record<Key, To>;
}

/** Every picture in one texture, so that the whole battle is one draw call. */
export class Atlas {
  readonly #pen = canvasOf(SIZE, SIZE);
  readonly #source = new CanvasSource({ resource: this.#pen.canvas, scaleMode: 'nearest' });
  #x = 0;
  #y = 0;
  #rowHeight = 0;

  readonly characters: Record<Team, Record<Kind, Looks>> = mapValues(TEAM_COLORS, (_, team) =>
    mapValues(CHARACTERS, (art) => mapValues(WASHES, (wash) => this.#add(paint(art, team, wash)))),
  );
  readonly projectiles = mapValues(PROJECTILES, (art) => this.#add(paint(art, 'wild')));
  readonly glyphs = mapValues(GLYPHS, (art) => this.#add(paint(art, 'wild')));
  readonly disc = this.#add(paintDisc(16, 1));
  readonly ring = this.#add(paintDisc(28, 0.25));
  readonly rim = this.#add(paintDisc(50, 0));
  /** One white pixel, from the middle of the disc. */
  readonly pixel = this.#frame(this.disc.frame.x + 16, this.disc.frame.y + 16, 1, 1);

  #add(picture: HTMLCanvasElement): Texture {
    const { width, height } = picture;
    if (this.#x + width > SIZE) {
      this.#y += this.#rowHeight + 1;
      this.#x = this.#rowHeight = 0;
    }
    if (this.#y + height > SIZE) throw new Error('The atlas is full. Raise its SIZE.');
    this.#pen.drawImage(picture, this.#x, this.#y);
    const texture = this.#frame(this.#x, this.#y, width, height);
    this.#x += width + 1;
    this.#rowHeight = Math.max(this.#rowHeight, height);
    return texture;
  }

  #frame(x: number, y: number, width: number, height: number): Texture {
    return new Texture({ source: this.#source, frame: new Rectangle(x, y, width, height) });
  }
}
