/**
 * The player's input. Apart from the settings and the ticks, nothing else affects a battle from
 * outside. Saved battles store these events, so they hold only plain data and keep their names.
 */
import { DataEvent, GameEvent } from 'knell';
import type { Spell } from '../events.js';
import type { Point } from '../geometry.js';
import type { Upgrade } from './state-events.js';

/** The base class of all input events. */
export class Input extends GameEvent('Input') {}

/** Makes the hero walk in a direction until the next `Steer`. A zero direction stops the hero. */
export class Steer extends DataEvent('Steer', Input)<{ direction: Point }> {}
/** Casts a spell. Without `aim`, a fireball is aimed at a warlord or at a group of enemies. */
export class Cast extends DataEvent('Cast', Input)<{ spell: Spell; aim?: Point }> {}
/** Chooses an upgrade. The event is ignored if that upgrade is not on offer. */
export class Choose extends DataEvent('Choose', Input)<{ upgrade: Upgrade }> {}
