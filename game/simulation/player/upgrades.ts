/**
 * Each upgrade is a table, and to gain it is to attach it to the hero. Nothing else in the battle
 * knows that it exists. To attach it again changes nothing, so each handler reads its rank.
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

const table = new SubscriptionTable<Hero>();
const rank = (hero: Hero, upgrade: Upgrade): number => hero.ranks[upgrade] ?? 0;

export const UPGRADES: Record<Upgrade, SubscriptionTable<Hero>> = {
  lifeSteal: table.on(Hurt, function lifeSteal({ strike: { source, cause } }) {
    if (source === this && cause === 'blade') this.health.heal(3 * rank(this, 'lifeSteal'));
  }),

  thorns: table.onSelf(Hurt, function thorns({ strike: { source, cause, amount } }) {
    if (cause !== 'thorns') this.strike(source, 'thorns', (30 + amount / 2) * rank(this, 'thorns'));
  }),

  volatile: table.on(Died, function volatile({ target, strike: { source, cause } }) {
    if (source !== this || cause === 'fire') return;
    this.bus.enqueue(createDeathExplosion(target, this, rank(this, 'volatile') - 1));
  }),

  shatter: table.on(
    Strike,
    function shatter(strike) {
      const isFrozen = (strike.target as Character).statusEffects.has('frozen');
      if (isFrozen && strike.source === this) strike.amount *= 1 + rank(this, 'shatter');
    },
    { priority: 1 },
  ),

  echo: table.onSelf(FireballThrown, function echo({ aim }) {
    for (let count = 1; count <= rank(this, 'echo'); count++) {
      const center = pointInDirection(aim, this.world.random.direction(), 90);
      after(this.aliveBag, 250 * count, () => this.launchFireball(center, 110));
    }
  }),

  bravado: table.onSelf(Dodged, function bravado() {
    this.cooldowns.fireball.reset();
    this.health.heal(15 * rank(this, 'bravado'));
  }),

  whirlwind: table.onSelf(Attacked, function whirlwind() {
    const amount = 20 * rank(this, 'whirlwind');
    this.bus.emit(
      new WhirlwindAttack({ center: copyPoint(this), radius: 90, source: this, amount }),
    );
  }),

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

  haste: table.on(Tick, function haste({ deltaMs }) {
    this.walk(this.direction.x, this.direction.y, deltaMs * 0.2 * rank(this, 'haste'));
  }),
};
