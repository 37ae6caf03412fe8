import { Particle, ParticleContainer, type Texture } from 'pixi.js';
import type { Atlas } from './atlas.js';

/** How many units of the field one pixel of art covers. */
export const PIXEL_SIZE = 2;

/** Draws a frame's pictures in the order that they are put, reusing the last frame's particles. */
export class SpriteBatch {
  readonly container: ParticleContainer;
  readonly atlas: Atlas;
  readonly #pool: Particle[] = [];

  constructor(atlas: Atlas) {
    this.atlas = atlas;
    this.container = new ParticleContainer({
      texture: atlas.pixel,
      dynamicProperties: { position: true, rotation: true, vertex: true, uvs: true, color: true },
    });
  }

  clear(): void {
    this.container.particleChildren.length = 0;
    this.container.update();
  }

  /** Puts a picture by its centre, and returns it for any further change. */
  add(texture: Texture, x: number, y: number, tint = 0xffffff, alpha = 1): Particle {
    const particles = this.container.particleChildren;
    const particle = (this.#pool[particles.length] ??= new Particle({ texture, anchorX: 0.5 }));
    particle.texture = texture;
    particle.x = x;
    particle.y = y;
    particle.scaleX = particle.scaleY = PIXEL_SIZE;
    particle.anchorY = 0.5;
    particle.rotation = 0;
    // Packed as ABGR here, because the `tint` setter parses a colour on every call.
    const bgr = ((tint & 0xff) << 16) | (tint & 0xff00) | (tint >> 16);
    particle.color = bgr + ((alpha * 255) << 24);
    particles.push(particle);
    return particle;
  }

  /** Puts a picture stretched to a size. */
  addStretched(
    texture: Texture,
    x: number,
    y: number,
    width: number,
    height: number,
    tint: number,
    alpha = 1,
  ): void {
    const particle = this.add(texture, x, y, tint, alpha);
    particle.scaleX = width / texture.width;
    particle.scaleY = height / texture.height;
  }
}
