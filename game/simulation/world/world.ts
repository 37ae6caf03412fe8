import { Entity, type EventBus, Tick } from 'knell';
import { after } from 'knell/time';
import type { Character } from '../characters/character.js';
import { type Burst, Died, Spawned, Surveyed, type Team } from '../events.js';
import { distance, type Point } from '../geometry.js';
import { Random } from '../random.js';
import { CORPSE_MS, type Settings } from '../settings.js';
import { Field } from './field.js';
import { Grid } from './grid.js';
import { Jostle } from './jostle.js';
import { Quiver } from './projectiles.js';

const TEAMS: readonly Team[] = ['blue', 'red', 'wild'];
/** How far one may have walked since the grid was filled. */
const GRID_LAG = 20;

const isAlive = (character: Character): boolean => character.alive;
const isWarlord = ({ alive, kind }: Character): boolean => alive && kind === 'warlord';
const isWounded = ({ alive, health }: Character): boolean => alive && health.current < health.max;

/** The scene that all of a battle lives in: destroy it to end it all. */
export class World extends Entity {
  readonly field: Field;
  readonly random: Random;
  readonly quiver: Quiver;
  /** For the picture, which animates by it. */
  timeMs = 0;
  #steps = 0;
  readonly #living: Record<Team, Set<Character>> = {
    blue: new Set(),
    red: new Set(),
    wild: new Set(),
  };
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
    this.bus.emit(new Spawned({ target: character }));
    return character;
  }

  nearestEnemy(of: Character, range: number): Character | undefined {
    return this.#enemiesOf(of.team).nearest(of, range, isAlive);
  }

  nearestWarlord(to: Point, range: number): Character | undefined {
    return this.#grids.red.nearest(to, range, isWarlord);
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
      // The grid's places are a few steps old, and a dodge at the last moment must count.
      this.#grids[team].around(at, radius + GRID_LAG, (victim) => {
        if (victim.alive && distance(victim, at) <= radius) visit(victim);
      });
    }
  }

  #enemiesOf(team: Team): Grid<Character> {
    return this.#grids[team === 'blue' ? 'red' : 'blue'];
  }

  private onTick({ deltaMs }: Tick): void {
    this.timeMs += deltaMs;
    // The teams take turns: no one moves far in three steps, and the work is spread out.
    const team = TEAMS[this.#steps++ % TEAMS.length]!;
    const grid = this.#grids[team];
    grid.clear();
    this.#jostle.clear();
    let sum = 0;
    for (const character of this.#living[team]) {
      this.#jostle.add(character);
      grid.add(character);
      sum += character.x + character.y;
    }
    this.bus.emit(new Surveyed({ sum }));
  }

  /** Hears every subclass of `Died`, so it need not know what kind of thing died. */
  private onDied({ target }: Died): void {
    const corpse = target as Character;
    this.#living[corpse.team].delete(corpse);
    after(corpse, CORPSE_MS, corpse.destroy);
  }
}
