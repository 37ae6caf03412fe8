import { Entity } from 'knell';
import { KillsChanged, LevelReached } from '../simulation/player/status.js';
import { byId, show } from './page.js';

/** Shown from the hero's death until its scene ends. */
export class DeathScreen extends Entity {
  constructor(scene: Entity, restart: () => void) {
    super(scene);
    const bag = this.subscriptions;
    const screen = byId('death');
    bag.on(KillsChanged, ({ value }) => show('final-kills', value), { replay: true });
    bag.on(LevelReached, ({ value }) => show('final-level', value), { replay: true });
    byId('again').addEventListener('click', restart, { signal: bag.signal });
    screen.hidden = false;
    // Not at once, or the Space of a last fireball would press it.
    const timer = setTimeout(() => byId('again').focus({ preventScroll: true }), 1000);
    bag.add(() => clearTimeout(timer));
    bag.add(() => (screen.hidden = true));
  }
}
