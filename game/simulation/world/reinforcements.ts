import { Entity } from 'knell';
import { after } from 'knell/time';
import { Sheep } from '../characters/sheep.js';
import { Archer, Healer, Paladin, Trebuchet } from '../characters/troops.js';
import { Died, type Kind, type Team } from '../events.js';
import type { Point } from '../geometry.js';
import type { World } from './world.js';

const TROOPS = { paladin: Paladin, archer: Archer, healer: Healer, trebuchet: Trebuchet };
/** Of all characters, on both sides. */
const SHARES = { sheep: 0.02, trebuchet: 0.02, healer: 0.1, archer: 0.44, paladin: 0.42 };
const DELAY_MS = 600;

type Replaced = keyof typeof SHARES;

const isReplaced = (kind: Kind): kind is Replaced => kind in SHARES;

/** Fills the field, and replaces each of the fallen with another of its kind. */
export class Reinforcements extends Entity {
  readonly #world: World;

  constructor(world: World, characters: number) {
    super(world);
    this.#world = world;
    this.subscriptions.on(Died, this.onDied);
    let made = 0;
    let share = 0;
    for (const kind of Object.keys(SHARES) as Replaced[]) {
      share += SHARES[kind];
      for (; made < Math.round(share * characters); made++) {
        const team = made % 2 ? 'red' : 'blue';
        this.#recruit(kind, team, this.#anywhere(team));
      }
    }
  }

  private onDied({ target: { kind, team } }: Died): void {
    if (!isReplaced(kind)) return;
    after(this, DELAY_MS, function replace() {
      this.#recruit(kind, team, this.#rallyPoint(team));
    });
  }

  /** Across the front from one of the enemy. More go where more are needed, so no front goes quiet. */
  #rallyPoint(team: Team): Point {
    const { field, random } = this.#world;
    const enemy = this.#world.placeOfAnEnemy(team) ?? this.#anywhere(team);
    const x = field.behindFront(team, enemy.x, random.between(170, 280));
    return field.inside(x, enemy.y + random.between(-60, 60));
  }

  #anywhere(team: Team): Point {
    const { field, random } = this.#world;
    const x = field.behindFront(team, random.between(0, field.width), random.between(10, 280));
    return { x, y: random.between(0, field.height) };
  }

  #recruit(kind: Replaced, team: Team, at: Point): void {
    const world = this.#world;
    world.add(
      kind === 'sheep' ? new Sheep(world, this.#anywhere(team)) : new TROOPS[kind](world, team, at),
    );
  }
}
