import { Entity, type EventBus, Tick } from 'knell';
import { after } from 'knell/time';
import type { Character } from '../characters/character.js';
import { type AreaEffect, Died, Spawned, Surveyed, type Team } from '../events.js';
import { distance, type Point } from '../geometry.js';
import { Random } from '../random.js';
import { CORPSE_MS, type Settings } from '../settings.js';
import { CrowdSeparation } from './crowd-separation.js';
import { Field } from './field.js';
import { ArrowPool } from './projectiles.js';
import { SpatialGrid } from './spatial-grid.js';

const TEAMS: readonly Team[] = ['blue', 'red', 'wild'];
/** How far one may have walked since the grid was filled. */
const MAX_GRID_ERROR = 20;

const isAlive = (character: Character): boolean => character.alive;
const isWarlord = ({ alive, kind }: Character): boolean => alive && kind === 'warlord';
const isWounded = ({ alive, health }: Character): boolean => alive && health.current < health.max;

/** The scene that all of a battle lives in: destroy it to end it all. */
export class World extends Entity {
  readonly field: Field;
  readonly random: Random;
  readonly arrowPool: ArrowPool;
  /** For the picture, which animates by it. */
  timeMs = 0;
  #steps = 0;
  readonly #living: Record<Team, Set<Character>> = {
    blue: new Set(),
    red: new Set(),
    wild: new Set(),
  };
  readonly #grids: Record<Team, SpatialGrid<Character>>;
  readonly #separation: CrowdSeparation;

  constructor(parent: EventBus | Entity, { seed, characters }: Settings) {
    super(parent);
    const field = (this.field = new Field(characters));
    this.random = new Random(seed);
    this.arrowPool = new ArrowPool(this, Math.ceil(characters / 2));
    this.#grids = {
      blue: new SpatialGrid(field),
      red: new SpatialGrid(field),
      wild: new SpatialGrid(field),
    };
    this.#separation = new CrowdSeparation(field, this.random);
    this.subscriptions.on(Tick, this.onTick, { priority: 1 }).on(Died, this.onDied);
  }

  add<Added extends Character>(character: Added): Added {
    this.#living[character.team].add(character);
    this.bus.emit(new Spawned({ target: character }));
    return character;
  }

  nearestEnemy(character: Character, range: number): Character | undefined {
    return this.#enemyGrid(character.team).nearest(character, range, isAlive);
  }

  nearestWarlord(origin: Point, range: number): Character | undefined {
    return this.#grids.red.nearest(origin, range, isWarlord);
  }

  /** Where one of a team's enemies stands, chosen at random. */
  randomEnemyPosition(team: Team): Point | undefined {
    return this.#enemyGrid(team).itemAtFraction(this.random.next());
  }

  /** The enemy within a range that has the most comrades around it, out of a sample. */
  findEnemyCluster(character: Character, range: number): Point | undefined {
    const grid = this.#enemyGrid(character.team);
    let best: Point | undefined;
    let mostNeighbours = 0;
    grid.forEachWithin(character, range, (enemy) => {
      if (best && !this.random.chance(0.1)) return;
      let neighbours = 0;
      grid.forEachWithin(enemy, 100, () => neighbours++);
      if (neighbours > mostNeighbours) [best, mostNeighbours] = [enemy, neighbours];
    });
    return best;
  }

  nearestWoundedAlly(character: Character, range: number): Character | undefined {
    return this.#grids[character.team].nearest(character, range, isWounded);
  }

  /** Visits each living character in a burst that is not on its source's side. */
  forEachVictim({ center, radius, source }: AreaEffect, visit: (victim: Character) => void): void {
    for (const team of TEAMS) {
      if (team === source.team) continue;
      // The grid's places are a few steps old, and a dodge at the last moment must count.
      this.#grids[team].forEachWithin(center, radius + MAX_GRID_ERROR, (victim) => {
        if (victim.alive && distance(victim, center) <= radius) visit(victim);
      });
    }
  }

  #enemyGrid(team: Team): SpatialGrid<Character> {
    return this.#grids[team === 'blue' ? 'red' : 'blue'];
  }

  private onTick({ deltaMs }: Tick): void {
    this.timeMs += deltaMs;
    // The teams take turns: no one moves far in three steps, and the work is spread out.
    const team = TEAMS[this.#steps++ % TEAMS.length]!;
    const grid = this.#grids[team];
    grid.clear();
    this.#separation.startPass();
    let sum = 0;
    for (const character of this.#living[team]) {
      this.#separation.separate(character);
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
