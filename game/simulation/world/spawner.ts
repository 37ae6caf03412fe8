import { Entity } from 'knell';
import { after } from 'knell/time';
import { Sheep } from '../characters/sheep.js';
import { Archer, Healer, Paladin, Trebuchet } from '../characters/soldier-kinds.js';
import { type CharacterKind, Died, type Team } from '../events.js';
import type { Point } from '../geometry.js';
import type { World } from './world.js';

const SOLDIER_CLASSES = { paladin: Paladin, archer: Archer, healer: Healer, trebuchet: Trebuchet };
/** The fraction of all characters that each kind makes up, over both armies. */
const POPULATION_FRACTIONS = {
  sheep: 0.02,
  trebuchet: 0.02,
  healer: 0.1,
  archer: 0.44,
  paladin: 0.42,
};
const RESPAWN_DELAY_MS = 600;

type RespawningKind = keyof typeof POPULATION_FRACTIONS;

const respawns = (kind: CharacterKind): kind is RespawningKind => kind in POPULATION_FRACTIONS;

/**
 * Creates the two armies and the sheep, and replaces each one that dies with another of its kind.
 */
export class Spawner extends Entity {
  readonly #world: World;

  constructor(world: World, characterCount: number) {
    super(world);
    this.#world = world;
    this.subscriptions.on(Died, this.onDied);
    let spawned = 0;
    let cumulativeFraction = 0;
    for (const kind of Object.keys(POPULATION_FRACTIONS) as RespawningKind[]) {
      cumulativeFraction += POPULATION_FRACTIONS[kind];
      for (; spawned < Math.round(cumulativeFraction * characterCount); spawned++) {
        const team = spawned % 2 ? 'red' : 'blue';
        this.#spawn(kind, team, this.#randomPosition(team));
      }
    }
  }

  private onDied({ target: { kind, team } }: Died): void {
    if (!respawns(kind)) return;
    after(this, RESPAWN_DELAY_MS, function respawn() {
      this.#spawn(kind, team, this.#respawnPosition(team));
    });
  }

  /**
   * Returns a position near a random enemy, on the team's own side of the front (the vertical line
   * where the two teams meet). A part of the front that has more enemies therefore gets more new
   * soldiers, and the fighting continues everywhere.
   */
  #respawnPosition(team: Team): Point {
    const { field, random } = this.#world;
    const enemy = this.#world.randomEnemyPosition(team) ?? this.#randomPosition(team);
    const x = field.xBehindFront(team, enemy.x, random.between(170, 280));
    return field.clampPoint(x, enemy.y + random.between(-60, 60));
  }

  /** Returns a random position on the team's side of any front. */
  #randomPosition(team: Team): Point {
    const { field, random } = this.#world;
    const x = field.xBehindFront(team, random.between(0, field.width), random.between(10, 280));
    return { x, y: random.between(0, field.height) };
  }

  /** Adds a character. A sheep joins neither army, and gets a random position, not `position`. */
  #spawn(kind: RespawningKind, team: Team, position: Point): void {
    const world = this.#world;
    world.add(
      kind === 'sheep'
        ? new Sheep(world, this.#randomPosition(team))
        : new SOLDIER_CLASSES[kind](world, team, position),
    );
  }
}
