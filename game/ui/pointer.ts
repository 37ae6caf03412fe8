import { Entity } from 'knell';
import { distance, type Point, STILL } from '../simulation/geometry.js';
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
      // A second finger makes no click, and a keyboard makes only a click, with no `detail`.
      byId(spell).addEventListener('pointerdown', cast, options);
      byId(spell).addEventListener('click', ({ detail }) => detail === 0 && cast(), options);
    }
  }

  protected override onDestroy(): void {
    if (this.#touch?.dragged) this.bus.emit(new Steer(STILL));
  }

  #down(event: PointerEvent): void {
    if (event.pointerType !== 'mouse' && !this.#touch) {
      this.#touch = { id: event.pointerId, start: { x: event.x, y: event.y }, dragged: false };
    } else if (event.button === 2) {
      this.bus.emit(new Cast('freeze'));
    } else if (event.button === 0) {
      this.#throwAt(event);
    }
  }

  #move(event: PointerEvent): void {
    const touch = this.#touch;
    if (touch?.id !== event.pointerId) return;
    const isPulling = distance(event, touch.start) >= DRAG_PIXELS;
    if (!(touch.dragged ||= isPulling)) return;
    const pull = { x: event.x - touch.start.x, y: event.y - touch.start.y };
    this.bus.emit(new Steer(isPulling ? pull : STILL));
  }

  #up(event: PointerEvent): void {
    if (this.#touch?.id !== event.pointerId) return;
    if (this.#touch.dragged) this.bus.emit(new Steer(STILL));
    else if (event.type === 'pointerup') this.#throwAt(event);
    this.#touch = undefined;
  }

  #throwAt({ offsetX: x, offsetY: y }: PointerEvent): void {
    this.bus.emit(new Cast('fireball', this.#camera.toField({ x, y })));
  }
}
