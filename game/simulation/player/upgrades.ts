/**
 * Each upgrade is a subscription table, which is attached to the hero when the upgrade is chosen.
 * The rest of the battle needs no code for it. Attaching the same table again has no effect, so
 * each handler reads the upgrade's rank to decide how strong it is.
 */
import { SubscriptionTable, Tick } from 'knell';
import { after } from 'knell/time';
import type { Character } from '../characters/character.js';
import {
  Attacked,
  Blocked,
  Died,
  Dodged,
  FireballThrown,
  Hurt,
  Strike,
  WhirlwindAttack,
} from '../events.js';
import { copyPoint, pointInDirection } from '../geometry.js';
import { createDeathExplosion } from '../world/area-effects.js';
import type { Hero } from './hero.js';
import type { Upgrade } from './state-events.js';

/** An empty table. Tables are immutable, so each `on` call below returns a new one. */
const table = new SubscriptionTable<Hero>();
const rank = (hero: Hero, upgrade: Upgrade): number => hero.ranks[upgrade] ?? 0;

export const UPGRADES: Record<Upgrade, SubscriptionTable<Hero>> = {
  // Each hit with the sword heals the hero.
  lifeSteal: table.on(Hurt, function lifeSteal({ strike: { source, cause } }) {
    if (source === this && cause === 'blade') this.health.heal(3 * rank(this, 'lifeSteal'));
  }),

  // Anyone who hurts the hero takes damage too.
  thorns: table.onSelf(Hurt, function thorns({ strike: { source, cause, amount } }) {
    if (cause !== 'thorns') this.strike(source, 'thorns', (30 + amount / 2) * rank(this, 'thorns'));
  }),

  // Enemies that the hero kills explode. Kills by fire are left out, as explosions already chain.
  volatile: table.on(Died, function volatile({ target, strike: { source, cause } }) {
    if (source !== this || cause === 'fire') return;
    this.bus.enqueue(createDeathExplosion(target, this, rank(this, 'volatile') - 1));
  }),

  // The hero deals more damage to frozen enemies.
  shatter: table.on(
    Strike,
    function shatter(strike) {
      const isFrozen = (strike.target as Character).statusEffects.has('frozen');
      if (isFrozen && strike.source === this) strike.amount *= 1 + rank(this, 'shatter');
    },
    { priority: 1 },
  ),

  // Each fireball is followed by one smaller fireball per rank.
  echo: table.onSelf(FireballThrown, function echo({ aim }) {
    for (let count = 1; count <= rank(this, 'echo'); count++) {
      const center = pointInDirection(aim, this.world.random.direction(), 90);
      after(this.aliveBag, 250 * count, () => this.launchFireball(center, 110));
    }
  }),

  // Dodging a slam heals the hero and makes the fireball ready.
  bravado: table.onSelf(Dodged, function bravado() {
    this.cooldowns.fireball.reset();
    this.health.heal(15 * rank(this, 'bravado'));
  }),

  // Each hit with the sword also damages all enemies around the hero.
  whirlwind: table.onSelf(Attacked, function whirlwind() {
    const amount = 20 * rank(this, 'whirlwind');
    this.bus.emit(
      new WhirlwindAttack({ center: copyPoint(this), radius: 90, source: this, amount }),
    );
  }),

  // Blocks one slam, and then has a cooldown.
  ward: table.onSelf(
    Strike,
    function ward(strike) {
      if (strike.cause !== 'slam') return;
      if (!this.cooldowns.ward.tryStart(Math.ceil(20_000 / rank(this, 'ward')))) return;
      strike.cancel();
      this.bus.emit(new Blocked({ target: this }));
    },
    { priority: 2 },
  ),

  // The hero walks 20% faster per rank.
  haste: table.on(Tick, function haste({ deltaMs }) {
    this.walk(this.direction.x, this.direction.y, deltaMs * 0.2 * rank(this, 'haste'));
  }),
};
