import { Entity } from 'knell';
import { along, distance, placeOf, type Point, STILL, wayTo } from '../simulation/geometry.js';
import type { Commands } from './commands.js';
import { byId } from './page.js';
import type { Picker } from './picker.js';

/** A mouse is seldom at rest when it clicks. */
const DRAG_PIXELS = { mouse: 28, finger: 12 };
const STICK_PIXELS = 40;

interface Press {
  readonly id: number;
  readonly slack: number;
  /** The middle of the stick, which follows a long pull so that turning back is quick. */
  centre: Point;
  dragged: boolean;
}

/** A click or a tap throws a fireball there, and a drag steers. With the picker armed, it picks. */
export class Pointer extends Entity {
  readonly #commands: Commands;
  readonly #picker: Picker;
  readonly #toField: (point: Point) => Point;
  readonly #canvas = byId('battle');
  #press: Press | undefined;

  constructor(
    parent: Entity,
    commands: Commands,
    picker: Picker,
    toField: (point: Point) => Point,
  ) {
    super(parent);
    this.#commands = commands;
    this.#picker = picker;
    this.#toField = toField;
    const canvas = this.#canvas;
    const options = { signal: this.subscriptions.signal };
    canvas.addEventListener('pointerdown', (event) => this.#down(event), options);
    canvas.addEventListener('pointermove', (event) => this.#move(event), options);
    canvas.addEventListener('pointerup', (event) => this.#up(event), options);
    canvas.addEventListener('pointercancel', (event) => this.#up(event), options);
    canvas.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    // A second button of a mouse that is dragging makes no `pointerdown`.
    canvas.addEventListener(
      'mousedown',
      ({ button }) => button === 2 && commands.cast('freeze'),
      options,
    );
    for (const spell of ['fireball', 'freeze'] as const) {
      const cast = (): void => commands.cast(spell);
      // A second finger makes no click, and a keyboard makes only a click, with no `detail`.
      byId(spell).addEventListener('pointerdown', cast, options);
      byId(spell).addEventListener('click', ({ detail }) => detail === 0 && cast(), options);
    }
  }

  #down(event: PointerEvent): void {
    if (event.button !== 0) return;
    if (this.#picker.armed || event.shiftKey) return this.#picker.pickAt(this.#placeOf(event));
    if (this.#press || this.#commands.steeringByKeys) return this.#throwAt(event);
    const slack = DRAG_PIXELS[event.pointerType === 'mouse' ? 'mouse' : 'finger'];
    this.#press = { id: event.pointerId, slack, centre: placeOf(event), dragged: false };
    this.#canvas.setPointerCapture(event.pointerId);
  }

  #move(event: PointerEvent): void {
    const press = this.#press;
    if (press?.id !== event.pointerId) return;
    const far = distance(event, press.centre);
    if (!(press.dragged ||= far >= press.slack)) return;
    if (far > STICK_PIXELS) press.centre = along(event, wayTo(press.centre, event), STICK_PIXELS);
    const pull = wayTo(event, press.centre);
    this.#commands.steer('stick', far >= DRAG_PIXELS.finger ? pull : STILL);
    const stick = byId('stick');
    stick.hidden = false;
    stick.style.translate = `${press.centre.x}px ${press.centre.y}px`;
    byId('knob').style.translate = `${pull.x}px ${pull.y}px`;
  }

  #up(event: PointerEvent): void {
    if (this.#press?.id !== event.pointerId) return;
    if (this.#press.dragged) this.#commands.steer('stick', STILL);
    else if (event.type === 'pointerup') this.#throwAt(event);
    this.#press = undefined;
    byId('stick').hidden = true;
  }

  #throwAt(event: PointerEvent): void {
    this.#commands.cast('fireball', this.#placeOf(event));
  }

  #placeOf({ offsetX: x, offsetY: y }: PointerEvent): Point {
    return this.#toField({ x, y });
  }
}
