import { Entity } from 'knell';
import { distance, type Point } from '../simulation/geometry.js';
import { Cast, Steer } from '../simulation/player/input.js';
import type { Camera } from '../view/camera.js';
import { byId } from './page.js';

const DRAG_PIXELS = 12;

/** A click or a tap throws a fireball there, and a dragged finger steers. */
export class Pointer extends Entity {
  readonly #camera: Camera;
  #touch: { readonly id: number; readonly start: Point; dragged: boolean } | undefined;

  constructor(scene: Entity, canvas: HTMLCanvasElement, camera: Camera) {
    super(scene);
    this.#camera = camera;
    const options = { signal: this.subscriptions.signal };
    canvas.addEventListener('pointerdown', (event) => this.#down(event), options);
    canvas.addEventListener('pointermove', (event) => this.#move(event), options);
    canvas.addEventListener('pointerup', (event) => this.#up(event), options);
    canvas.addEventListener('pointercancel', (event) => this.#up(event), options);
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    for (const spell of ['fireball', 'freeze'] as const) {
      const cast = (): unknown => this.bus.emit(new Cast(spell));
      // A second finger makes no click, and a keyboard makes no pointer event.
      for (const type of ['pointerdown', 'click'])
        byId(spell).addEventListener(type, cast, options);
    }
  }

  #down(event: PointerEvent): void {
    if (event.pointerType !== 'mouse' && !this.#touch) {
      this.#touch = { id: event.pointerId, start: { x: event.x, y: event.y }, dragged: false };
    } else if (event.button === 2) {
      this.bus.emit(new Cast('freeze'));
    } else {
      this.#throwAt(event);
    }
  }

  #move(event: PointerEvent): void {
    const touch = this.#touch;
    if (touch?.id !== event.pointerId || distance(event, touch.start) < DRAG_PIXELS) return;
    touch.dragged = true;
    this.bus.emit(new Steer({ x: event.x - touch.start.x, y: event.y - touch.start.y }));
  }

  #up(event: PointerEvent): void {
    if (this.#touch?.id !== event.pointerId) return;
    if (this.#touch.dragged) this.bus.emit(new Steer({ x: 0, y: 0 }));
    else if (event.type === 'pointerup') this.#throwAt(event);
    this.#touch = undefined;
  }

  #throwAt({ offsetX: x, offsetY: y }: PointerEvent): void {
    this.bus.emit(new Cast('fireball', this.#camera.toField({ x, y })));
  }
}
