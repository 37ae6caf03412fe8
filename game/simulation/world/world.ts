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
/** The furthest that a character can have walked since its position was stored in a grid. */
const MAX_GRID_ERROR = 20;

const isAlive = (character: Character): boolean => character.alive;
const isWarlord = ({ alive, kind }: Character): boolean => alive && kind === 'warlord';
const isWounded = ({ alive, health }: Character): boolean => alive && health.current < health.max;

/**
 * Keeps track of the living characters, and finds them by position. It is the parent of every
 * entity in a battle, so destroying it ends the battle.
 */
export class World extends Entity {
  readonly field: Field;
  readonly random: Random;
  readonly arrowPool: ArrowPool;
  /** The game time since the battle started. The renderers use it for their animations. */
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

  /** Adds a new character to the battle, emits `Spawned`, and returns the character. */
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

  /** Returns the position of a random enemy of a team, or `undefined` if it has none. */
  randomEnemyPosition(team: Team): Point | undefined {
    return this.#enemyGrid(team).itemAtFraction(this.random.next());
  }

  /**
   * Returns the position of an enemy within `range` that has many other enemies around it. To save
   * time, it compares only about one in ten of the enemies in range.
   */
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

  /** Calls `visit` with each living character inside an area effect, except the source's team. */
  forEachVictim({ center, radius, source }: AreaEffect, visit: (victim: Character) => void): void {
    for (const team of TEAMS) {
      if (team === source.team) continue;
      // The positions in the grid are a few steps old. Search a larger circle and then test the
      // current position, so that a dodge at the last moment succeeds.
      this.#grids[team].forEachWithin(center, radius + MAX_GRID_ERROR, (victim) => {
        if (victim.alive && distance(victim, center) <= radius) visit(victim);
      });
    }
  }

  #enemyGrid(team: Team): SpatialGrid<Character> {
    return this.#grids[team === 'blue' ? 'red' : 'blue'];
  }

  /** Separates the characters of one team and rebuilds its grid. It runs before they move. */
  private onTick({ deltaMs }: Tick): void {
    this.timeMs += deltaMs;
    // Update one team in each step, to spread the work. No character moves far in three steps.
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

  /**
   * Destroys a dead character after a delay. This handler also receives the subclasses of `Died`,
   * so it works for every kind of character.
   */
  private onDied({ target }: Died): void {
    const corpse = target as Character;
    this.#living[corpse.team].delete(corpse);
    after(corpse, CORPSE_MS, corpse.destroy);
  }
}
