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

/** A mouse is seldom at rest when it clicks. */
const DRAG_THRESHOLD_PIXELS = { mouse: 28, finger: 12 };
const STICK_RADIUS_PIXELS = 40;

interface Press {
  readonly id: number;
  readonly dragThreshold: number;
  /** The middle of the stick, which follows a long pull so that turning back is quick. */
  center: Point;
  dragged: boolean;
}

/** A click or a tap throws a fireball there, and a drag steers. With the picker armed, it picks. */
export class PointerControls extends Entity {
  readonly #inputEmitter: InputEmitter;
  readonly #picker: CharacterPicker;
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
    const options = { signal: this.subscriptions.signal };
    canvas.addEventListener('pointerdown', (event) => this.#onPointerDown(event), options);
    canvas.addEventListener('pointermove', (event) => this.#onPointerMove(event), options);
    canvas.addEventListener('pointerup', (event) => this.#onPointerUp(event), options);
    canvas.addEventListener('pointercancel', (event) => this.#onPointerUp(event), options);
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    // A second button of a mouse that is dragging makes no `pointerdown`.
    canvas.addEventListener(
      'mousedown',
      ({ button }) => button === 2 && inputEmitter.cast('freeze'),
      options,
    );
    for (const spell of ['fireball', 'freeze'] as const) {
      const cast = (): void => inputEmitter.cast(spell);
      // A second finger makes no click, and a keyboard makes only a click, with no `detail`.
      byId(spell).addEventListener('pointerdown', cast, options);
      byId(spell).addEventListener('click', ({ detail }) => detail === 0 && cast(), options);
    }
  }

  #onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    if (this.#picker.active || event.shiftKey)
      return this.#picker.pickAt(this.#fieldPositionOf(event));
    if (this.#press || this.#inputEmitter.steeringByKeys) return this.#castFireballAt(event);
    const dragThreshold = DRAG_THRESHOLD_PIXELS[event.pointerType === 'mouse' ? 'mouse' : 'finger'];
    this.#press = { id: event.pointerId, dragThreshold, center: copyPoint(event), dragged: false };
    this.#canvas.setPointerCapture(event.pointerId);
  }

  #onPointerMove(event: PointerEvent): void {
    const press = this.#press;
    if (press?.id !== event.pointerId) return;
    const dragDistance = distance(event, press.center);
    if (!(press.dragged ||= dragDistance >= press.dragThreshold)) return;
    if (dragDistance > STICK_RADIUS_PIXELS)
      press.center = pointInDirection(event, vectorTo(press.center, event), STICK_RADIUS_PIXELS);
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

  #onPointerUp(event: PointerEvent): void {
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
