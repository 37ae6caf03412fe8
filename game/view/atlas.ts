import { CanvasSource, Rectangle, Texture } from 'pixi.js';
import type { CharacterKind, Team } from '../simulation/events.js';
import { CHARACTER_ART, GLYPH_ART, PROJECTILE_ART, TEAM_COLORS } from './art.js';
import { createCanvasContext, paintArt, paintDisc } from './paint.js';

const SIZE = 512;
/** The colour that is painted over a character in each of its states. */
const OVERLAY_COLORS = { plain: '#0000', hit: '#ffffffc0', frozen: '#b8f0ffb0', dead: '#30303090' };

export type CharacterTextures = Record<keyof typeof OVERLAY_COLORS, Texture>;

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

/** Packs all the images into one texture, so that all sprites can be drawn in one draw call. */
export class Atlas {
  readonly #context = createCanvasContext(SIZE, SIZE);
  readonly #source = new CanvasSource({ resource: this.#context.canvas, scaleMode: 'nearest' });
  /** The position for the next image. Images are placed in rows, from left to right. */
  #x = 0;
  #y = 0;
  #rowHeight = 0;

  readonly characters: Record<Team, Record<CharacterKind, CharacterTextures>> = mapValues(
    TEAM_COLORS,
    (_, team) =>
      mapValues(CHARACTER_ART, (art) =>
        mapValues(OVERLAY_COLORS, (overlayColor) => this.#add(paintArt(art, team, overlayColor))),
      ),
  );
  readonly projectiles = mapValues(PROJECTILE_ART, (art) => this.#add(paintArt(art, 'wild')));
  readonly glyphs = mapValues(GLYPH_ART, (art) => this.#add(paintArt(art, 'wild')));
  /** A filled circle. */
  readonly disc = this.#add(paintDisc(16, 1));
  /** A circle with a solid edge and a translucent inside. */
  readonly ring = this.#add(paintDisc(28, 0.25));
  /** A circle with a solid edge and a transparent inside. */
  readonly outline = this.#add(paintDisc(50, 0));
  /** One white pixel from the middle of the disc. It is stretched to draw rectangles. */
  readonly pixel = this.#createTexture(this.disc.frame.x + 16, this.disc.frame.y + 16, 1, 1);

  /** Copies an image to the next free position, and returns the texture for it. */
  #add(image: HTMLCanvasElement): Texture {
    const { width, height } = image;
    if (this.#x + width > SIZE) {
      this.#y += this.#rowHeight + 1;
      this.#x = this.#rowHeight = 0;
    }
    if (this.#y + height > SIZE) throw new Error('The atlas is full. Raise its SIZE.');
    this.#context.drawImage(image, this.#x, this.#y);
    const texture = this.#createTexture(this.#x, this.#y, width, height);
    this.#x += width + 1;
    this.#rowHeight = Math.max(this.#rowHeight, height);
    return texture;
  }

  #createTexture(x: number, y: number, width: number, height: number): Texture {
    return new Texture({ source: this.#source, frame: new Rectangle(x, y, width, height) });
  }
}
