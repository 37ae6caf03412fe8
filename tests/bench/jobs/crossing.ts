/** What both ends of the bridge benchmark know. */
import { GameEvent } from 'knell';
import { Codec } from 'knell/codec';

export const PER_FRAME = 1000;

export class Moved extends GameEvent('Moved') {
  readonly id: number;
  readonly x: number;
  readonly y: number;

  constructor(id: number, x: number, y: number) {
    super();
    this.id = id;
    this.x = x;
    this.y = y;
  }
}

export const codec = new Codec({ events: [Moved] });

/** Places with all of a double's digits, which are the slowest to write as text. */
export const movedAt = (id: number, frame: number): Moved =>
  new Moved(id, id / 7 + frame, id / 3 - frame);
