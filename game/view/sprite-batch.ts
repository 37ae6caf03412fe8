import { Particle, ParticleContainer, type Texture } from 'pixi.js';
import type { Atlas } from './atlas.js';

/** The size of one pixel of the art, in field units. */
export const PIXEL_SIZE = 2;

/**
 * Collects the sprites of one frame. A sprite that is added later is drawn on top of earlier ones.
 * The particles are reused from frame to frame.
 */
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

  /** Adds a sprite centered on (`x`, `y`). Returns its particle, which the caller may adjust. */
  add(texture: Texture, x: number, y: number, tint = 0xffffff, alpha = 1): Particle {
    const particles = this.container.particleChildren;
    const particle = (this.#pool[particles.length] ??= new Particle({ texture, anchorX: 0.5 }));
    particle.texture = texture;
    particle.x = x;
    particle.y = y;
    particle.scaleX = particle.scaleY = PIXEL_SIZE;
    particle.anchorY = 0.5;
    particle.rotation = 0;
    // Pack the colour as ABGR here, because Pixi's `tint` setter parses the colour on every call.
    const bgr = ((tint & 0xff) << 16) | (tint & 0xff00) | (tint >> 16);
    particle.color = bgr + ((alpha * 255) << 24);
    particles.push(particle);
    return particle;
  }

  /** Adds a sprite centered on (`x`, `y`), stretched to a size in field units. */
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
