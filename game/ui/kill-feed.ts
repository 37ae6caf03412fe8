import { Entity, Tick } from 'knell';
import { type Cause, Died, type Kind } from '../simulation/events.js';
import { byId } from './page.js';

const LINES = 4;
const GATHER_MS = 700;
const VERBS: Partial<Record<Cause, string>> = { fire: 'Burned', blade: 'Cut down' };
const NOTABLE: Partial<Record<Kind, string>> = {
  warlord: 'A warlord has fallen',
  sheep: 'A sheep. How could you?',
};

/** The latest of the hero's kills. Those that come close together share a line. */
export class KillFeed extends Entity {
  readonly #list = byId('feed');
  readonly #gathered = new Map<Cause, number>();
  #waitMs = 0;

  constructor(scene: Entity) {
    super(scene);
    this.subscriptions
      .on(Died, this.onDied, {
        filter: ({ target, strike }) => strike.source.kind === 'hero' || target.kind === 'warlord',
      })
      .on(Tick, this.onTick)
      .add(() => this.#list.replaceChildren());
  }

  private onDied({ target, strike: { cause } }: Died): void {
    const note = NOTABLE[target.kind];
    if (note) return this.#post(note);
    if (this.#gathered.size === 0) this.#waitMs = GATHER_MS;
    this.#gathered.set(cause, (this.#gathered.get(cause) ?? 0) + 1);
  }

  private onTick({ deltaMs }: Tick): void {
    if ((this.#waitMs -= deltaMs) > 0) return;
    for (const [cause, count] of this.#gathered) this.#post(`${VERBS[cause] ?? 'Slew'} ${count}`);
    this.#gathered.clear();
  }

  #post(textContent: string): void {
    if (this.#list.firstChild?.textContent === textContent) return;
    const line = Object.assign(document.createElement('li'), { textContent });
    line.onanimationend = () => line.remove();
    this.#list.prepend(line);
    this.#list.children[LINES]?.remove();
  }
}
