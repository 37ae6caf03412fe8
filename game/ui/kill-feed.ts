import { Entity } from 'knell';
import { after } from 'knell/time';
import { type Cause, Died, type Kind } from '../simulation/events.js';
import { byId, element } from './page.js';

const LINES = 3;
const GATHER_MS = 700;
const VERBS: Partial<Record<Cause, string>> = {
  fire: 'Burned',
  blade: 'Cut down',
  thorns: 'Pricked',
};
const NOTABLE: Partial<Record<Kind, string>> = {
  warlord: 'A warlord has fallen',
  sheep: 'A sheep. How could you?',
};

/** The latest of the hero's kills. Those that come close together share a line. */
export class KillFeed extends Entity {
  readonly #list = byId('feed');
  readonly #gathered = new Map<Cause, number>();

  constructor(scene: Entity) {
    super(scene);
    this.subscriptions
      .on(Died, this.onDied, {
        filter: ({ target, strike }) => strike.source.kind === 'hero' || target.kind === 'warlord',
      })
      .add(() => this.#list.replaceChildren());
  }

  private onDied({ target, strike: { cause } }: Died): void {
    const note = NOTABLE[target.kind];
    if (note) return this.#post(note);
    if (this.#gathered.size === 0) after(this, GATHER_MS, this.report);
    this.#gathered.set(cause, (this.#gathered.get(cause) ?? 0) + 1);
  }

  private report(): void {
    for (const [cause, count] of this.#gathered) this.#post(`${VERBS[cause] ?? 'Slew'} ${count}`);
    this.#gathered.clear();
  }

  #post(textContent: string): void {
    if (this.#list.firstChild?.textContent === textContent) return;
    const line = element('li', { textContent });
    line.onanimationend = () => line.remove();
    this.#list.prepend(line);
    this.#list.children[LINES]?.remove();
  }
}
