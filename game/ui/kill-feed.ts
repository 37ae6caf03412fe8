import { Entity } from 'knell';
import { after } from 'knell/time';
import { type CharacterKind, type DamageCause, Died } from '../simulation/events.js';
import { byId, createElement } from './dom.js';

const MAX_LINES = 3;
const GROUPING_MS = 700;
const VERBS: Partial<Record<DamageCause, string>> = {
  fire: 'Burned',
  blade: 'Cut down',
  thorns: 'Pricked',
};
const SPECIAL_MESSAGES: Partial<Record<CharacterKind, string>> = {
  warlord: 'A warlord has fallen',
  sheep: 'A sheep. How could you?',
};

/** Lists the hero's latest kills. Kills with the same cause within `GROUPING_MS` share one line. */
export class KillFeed extends Entity {
  readonly #list = byId('feed');
  readonly #pendingKills = new Map<DamageCause, number>();

  constructor(scene: Entity) {
    super(scene);
    this.subscriptions
      .on(Died, this.onDied, {
        filter: ({ target, strike }) => strike.source.kind === 'hero' || target.kind === 'warlord',
      })
      .add(() => this.#list.replaceChildren());
  }

  private onDied({ target, strike: { cause } }: Died): void {
    const message = SPECIAL_MESSAGES[target.kind];
    if (message) return this.#addLine(message);
    if (this.#pendingKills.size === 0) after(this, GROUPING_MS, this.showPendingKills);
    this.#pendingKills.set(cause, (this.#pendingKills.get(cause) ?? 0) + 1);
  }

  private showPendingKills(): void {
    for (const [cause, count] of this.#pendingKills) {
      this.#addLine(`${VERBS[cause] ?? 'Slew'} ${count}`);
    }
    this.#pendingKills.clear();
  }

  /**
   * Adds a line at the top, unless the top line has the same text. It is removed when it fades out.
   */
  #addLine(textContent: string): void {
    if (this.#list.firstChild?.textContent === textContent) return;
    const line = createElement('li', { textContent });
    line.onanimationend = () => line.remove();
    this.#list.prepend(line);
    this.#list.children[MAX_LINES]?.remove();
  }
}
