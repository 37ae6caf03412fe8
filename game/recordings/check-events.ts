/** The events that the worker in `check-worker.ts` sends to the page. */
import { DataEvent, GameEvent } from 'knell';
import { Codec } from 'knell/codec';

/** The base class of the events below, so that the bridge can select them with one entry. */
export class CheckReport extends GameEvent('CheckReport') {}
/** `position` is the number of ticks that have been checked so far. */
export class CheckProgressed extends DataEvent('CheckProgressed', CheckReport)<{
  position: number;
}> {}
/** `divergence` is the first tick that differs from the recording, or `undefined` if none does. */
export class CheckEnded extends DataEvent('CheckEnded', CheckReport)<{
  divergence: number | undefined;
}> {}

export const checkCodec = new Codec({ events: [CheckProgressed, CheckEnded] });
