import { DataEvent, EventBus } from 'knell';

export const bus = new EventBus();

/** The hero emits this in each frame of a dash. */
export class Slash extends DataEvent('Slash')<{ x: number; y: number }> {}
/** A slime emits this in each frame of a leap. */
export class Bite extends DataEvent('Bite')<{ x: number; y: number }> {}
/** The hero or a slime has lost health. */
export class Wounded extends DataEvent('Wounded')<{ x: number; y: number; color: number }> {}
export class SlimeDied extends DataEvent('SlimeDied') {}
export class HeroDied extends DataEvent('HeroDied') {}

// These are retained, so a scene that starts later can still receive the latest one.
export class HeartsChanged extends DataEvent('HeartsChanged')<{ hearts: number }> {}
export class ScoreChanged extends DataEvent('ScoreChanged')<{ score: number }> {}
export class WaveStarted extends DataEvent('WaveStarted')<{ wave: number }> {}

/** The player has pressed P or the Pause button. */
export class PauseToggled extends DataEvent('PauseToggled') {}
