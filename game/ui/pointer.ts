import { Entity } from 'knell';
import {
  copyPoint,
  distance,
  type Point,
  pointInDirection,
  vectorTo,
  ZERO_VECTOR,
} from '../simulation/geometry.js';
import type { CharacterPicker } from './character-picker.js';
import { byId } from './dom.js';
import type { InputEmitter } from './input-emitter.js';

/**
 * How far a pressed pointer must move to start a drag. The threshold is larger for a mouse, which
 * is often still moving during a click.
 */
const DRAG_THRESHOLD_PIXELS = { mouse: 28, finger: 12 };
const STICK_RADIUS_PIXELS = 40;

/** The state of the pointer that is currently pressed. */
interface Press {
  readonly id: number;
  readonly dragThreshold: number;
  /**
   * The center of the on-screen joystick. It follows a pointer that moves beyond the joystick's
   * radius, so that reversing the direction only takes a short movement.
   */
  center: Point;
  dragged: boolean;
}

/**
 * Handles the mouse and touch. A click or a tap casts a fireball at that position, and a drag
 * steers the hero with an on-screen joystick. While the picker is active, a click selects a
 * character.
 */
export class PointerControls extends Entity {
  readonly #inputEmitter: InputEmitter;
  readonly #picker: CharacterPicker;
  /** Converts a position on the canvas to a position on the field. */
  readonly #toField: (point: Point) => Point;
  readonly #canvas = byId('battle');
  #press: Press | undefined;

  constructor(
    parent: Entity,
    inputEmitter: InputEmitter,
    picker: CharacterPicker,
    toField: (point: Point) => Point,
  ) {
    super(parent);
    this.#inputEmitter = inputEmitter;
    this.#picker = picker;
    this.#toField = toField;
    const canvas = this.#canvas;
    this.subscriptions
      .listen(canvas, 'pointerdown', this.onPointerDown)
      .listen(canvas, 'pointermove', this.onPointerMove)
      .listen(canvas, 'pointerup', this.onPointerUp)
      .listen(canvas, 'pointercancel', this.onPointerUp)
      // A right-click casts the freeze spell. That needs `mousedown`, because pressing a second
      // mouse button during a drag does not fire `pointerdown`.
      .listen(canvas, 'mousedown', ({ button }) => button === 2 && inputEmitter.cast('freeze'))
      .listen(canvas, 'contextmenu', (event) => event.preventDefault());
    for (const spell of ['fireball', 'freeze'] as const) {
      const cast = (): void => inputEmitter.cast(spell);
      // Use `pointerdown`, because a second finger does not fire `click`. The keyboard only fires
      // `click`, and its `detail` is then 0.
      this.subscriptions
        .listen(byId(spell), 'pointerdown', cast)
        .listen(byId(spell), 'click', ({ detail }) => detail === 0 && cast());
    }
  }

  private onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    if (this.#picker.active || event.shiftKey) {
      return this.#picker.pickAt(this.#fieldPositionOf(event));
    }
    // If the player is already steering, this press cannot start a drag, so cast immediately.
    if (this.#press || this.#inputEmitter.steeringByKeys) return this.#castFireballAt(event);
    const dragThreshold = DRAG_THRESHOLD_PIXELS[event.pointerType === 'mouse' ? 'mouse' : 'finger'];
    this.#press = { id: event.pointerId, dragThreshold, center: copyPoint(event), dragged: false };
    this.#canvas.setPointerCapture(event.pointerId);
  }

  private onPointerMove(event: PointerEvent): void {
    const press = this.#press;
    if (press?.id !== event.pointerId) return;
    const dragDistance = distance(event, press.center);
    if (!(press.dragged ||= dragDistance >= press.dragThreshold)) return;
    if (dragDistance > STICK_RADIUS_PIXELS) {
      press.center = pointInDirection(event, vectorTo(press.center, event), STICK_RADIUS_PIXELS);
    }
    const offset = vectorTo(event, press.center);
    this.#inputEmitter.steer(
      'stick',
      dragDistance >= DRAG_THRESHOLD_PIXELS.finger ? offset : ZERO_VECTOR,
    );
    const stick = byId('stick');
    stick.hidden = false;
    stick.style.translate = `${press.center.x}px ${press.center.y}px`;
    byId('knob').style.translate = `${offset.x}px ${offset.y}px`;
  }

  private onPointerUp(event: PointerEvent): void {
    if (this.#press?.id !== event.pointerId) return;
    if (this.#press.dragged) this.#inputEmitter.steer('stick', ZERO_VECTOR);
    else if (event.type === 'pointerup') this.#castFireballAt(event);
    this.#press = undefined;
    byId('stick').hidden = true;
  }

  #castFireballAt(event: PointerEvent): void {
    this.#inputEmitter.cast('fireball', this.#fieldPositionOf(event));
  }

  #fieldPositionOf({ offsetX: x, offsetY: y }: PointerEvent): Point {
    return this.#toField({ x, y });
  }
}
