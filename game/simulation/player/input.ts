/** All that reaches a battle from outside, but for its settings and its ticks. Only plain data. */
import { DataEvent, GameEvent } from 'knell';
import type { Spell } from '../events.js';
import type { Point } from '../geometry.js';
import type { Upgrade } from './state-events.js';

/** The base of all that the player does. */
export class Input extends GameEvent('Input') {}

/** Walk this way until the next `Steer`. Zero stops. */
export class Steer extends DataEvent('Steer', Input)<{ direction: Point }> {}
/** Without an `aim`, the hero aims at a warlord, or else where the enemy is thickest. */
export class Cast extends DataEvent('Cast', Input)<{ spell: Spell; aim?: Point }> {}
/** Take an upgrade. One that is not on offer is ignored. */
export class Choose extends DataEvent('Choose', Input)<{ upgrade: Upgrade }> {}
