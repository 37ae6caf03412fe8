import { Entity } from 'knell';
import { after } from 'knell/time';
import { Sheep } from '../characters/sheep.js';
import { Archer, Healer, Paladin, Trebuchet } from '../characters/soldier-kinds.js';
import { type CharacterKind, Died, type Team } from '../events.js';
import type { Point } from '../geometry.js';
import type { World } from './world.js';

const SOLDIER_CLASSES = { paladin: Paladin, archer: Archer, healer: Healer, trebuchet: Trebuchet };
/** Of all characters, on both sides. */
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

/** Fills the field, and replaces each of the fallen with another of its kind. */
export class Spawner extends Entity {
  readonly #world: World;

  constructor(world: World, characters: number) {
    super(world);
    this.#world = world;
    this.subscriptions.on(Died, this.onDied);
    let spawned = 0;
    let cumulativeFraction = 0;
    for (const kind of Object.keys(POPULATION_FRACTIONS) as RespawningKind[]) {
      cumulativeFraction += POPULATION_FRACTIONS[kind];
      for (; spawned < Math.round(cumulativeFraction * characters); spawned++) {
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

  /** Across the front from one of the enemy. More go where more are needed, so no front goes quiet. */
  #respawnPosition(team: Team): Point {
    const { field, random } = this.#world;
    const enemy = this.#world.randomEnemyPosition(team) ?? this.#randomPosition(team);
    const x = field.xBehindFront(team, enemy.x, random.between(170, 280));
    return field.clampPoint(x, enemy.y + random.between(-60, 60));
  }

  #randomPosition(team: Team): Point {
    const { field, random } = this.#world;
    const x = field.xBehindFront(team, random.between(0, field.width), random.between(10, 280));
    return { x, y: random.between(0, field.height) };
  }

  #spawn(kind: RespawningKind, team: Team, position: Point): void {
    const world = this.#world;
    world.add(
      kind === 'sheep'
        ? new Sheep(world, this.#randomPosition(team))
        : new SOLDIER_CLASSES[kind](world, team, position),
    );
  }
}
