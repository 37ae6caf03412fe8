import { Entity, type EventBus, Tick } from 'knell';
import type { Character } from '../characters/character.js';
import { type Burst, Died, Spawned, type Team } from '../events.js';
import type { Point } from '../geometry.js';
import { Random } from '../random.js';
import { CORPSE_MS, type Settings } from '../settings.js';
import { Alarms } from './alarms.js';
import { Field } from './field.js';
import { Grid } from './grid.js';
import { Jostle } from './jostle.js';
import { Quiver } from './projectiles.js';

const TEAMS: readonly Team[] = ['blue', 'red', 'wild'];

const isAlive = (character: Character): boolean => character.alive;
const isWounded = ({ alive, health }: Character): boolean => alive && health.current < health.max;

/** The scene that all of a battle lives in: disable it to pause, and destroy it to end it all. */
export class World extends Entity {
  readonly field: Field;
  readonly random: Random;
  readonly quiver: Quiver;
  readonly alarms = new Alarms(this);
  timeMs = 0;
  #steps = 0;
  readonly #living: Record<Team, Set<Character>> = {
    blue: new Set(),
    red: new Set(),
    wild: new Set(),
  };
  /** When each corpse is due for burial, soonest first. */
  readonly #corpses = new Map<Character, number>();
  readonly #grids: Record<Team, Grid<Character>>;
  readonly #jostle: Jostle;

  constructor(parent: EventBus | Entity, { seed, characters }: Settings) {
    super(parent);
    const field = (this.field = new Field(characters));
    this.random = new Random(seed);
    this.quiver = new Quiver(this, Math.ceil(characters / 2));
    this.#grids = { blue: new Grid(field), red: new Grid(field), wild: new Grid(field) };
    this.#jostle = new Jostle(field, this.random);
    this.subscriptions.on(Tick, this.onTick, { priority: 1 }).on(Died, this.onDied);
  }

  add<Added extends Character>(character: Added): Added {
    this.#living[character.team].add(character);
    this.bus.emit(new Spawned(character));
    return character;
  }

  nearestEnemy(of: Character, range: number): Character | undefined {
    return this.#enemiesOf(of.team).nearest(of, range, isAlive);
  }

  /** Where one of a team's enemies stands, chosen at random. */
  placeOfAnEnemy(team: Team): Point | undefined {
    return this.#enemiesOf(team).pick(this.random.next());
  }

  /** The enemy within a range that has the most comrades around it, out of a sample. */
  thickestOfTheEnemy(of: Character, range: number): Point | undefined {
    const grid = this.#enemiesOf(of.team);
    let best: Point | undefined;
    let most = 0;
    grid.around(of, range, (enemy) => {
      if (best && !this.random.chance(0.1)) return;
      let comrades = 0;
      grid.around(enemy, 100, () => comrades++);
      if (comrades > most) [best, most] = [enemy, comrades];
    });
    return best;
  }

  nearestWounded(friend: Character, range: number): Character | undefined {
    return this.#grids[friend.team].nearest(friend, range, isWounded);
  }

  /** Visits each living character in a burst that is not on its source's side. */
  forEachCaught({ at, radius, source }: Burst, visit: (victim: Character) => void): void {
    for (const team of TEAMS) {
      if (team === source.team) continue;
      this.#grids[team].around(at, radius, (victim) => victim.alive && visit(victim));
    }
  }

  #enemiesOf(team: Team): Grid<Character> {
    return this.#grids[team === 'blue' ? 'red' : 'blue'];
  }

  private onTick({ deltaMs }: Tick): void {
    this.timeMs += deltaMs;
    for (const [corpse, dueMs] of this.#corpses) {
      if (dueMs > this.timeMs) break;
      this.#corpses.delete(corpse);
      corpse.destroy();
    }
    // The teams take turns: no one moves far in three steps, and the work is spread out.
    const team = TEAMS[this.#steps++ % TEAMS.length]!;
    const grid = this.#grids[team];
    grid.clear();
    this.#jostle.clear();
    for (const character of this.#living[team]) {
      this.#jostle.add(character);
      grid.add(character);
    }
  }

  /** Hears every subclass of `Died`, so it need not know what kind of thing died. */
  private onDied({ target }: Died): void {
    const corpse = target as Character;
    this.#living[corpse.team].delete(corpse);
    this.#corpses.set(corpse, this.timeMs + CORPSE_MS);
  }
}
