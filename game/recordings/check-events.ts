/** What the worker that checks a saved battle tells the page. */
import { DataEvent, GameEvent } from 'knell';
import { Codec } from 'knell/codec';

export class CheckReport extends GameEvent('CheckReport') {}
export class CheckProgressed extends DataEvent('CheckProgressed', CheckReport)<{
  position: number;
}> {}
/** `divergence` is the first tick that differs from the recording, if any does. */
export class CheckEnded extends DataEvent('CheckEnded', CheckReport)<{
  divergence: number | undefined;
}> {}

export const checkCodec = new Codec({ events: [CheckProgressed, CheckEnded] });
