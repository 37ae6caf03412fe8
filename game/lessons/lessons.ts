/** What the page teaches. `scripts/lessons-plugin.ts` finds the code, and writes both into it. */
import type { Upgrade } from '../simulation/player/status.js';

export type Topic = 'death' | 'freeze' | 'fireball' | 'burn' | 'wave' | 'ring' | Upgrade;

export interface Lesson {
  readonly title: string;
  /** What is in backticks must be in the code, and its line is marked. */
  readonly says: string;
  /** Each is a file in `game/simulation/`, and words from the first line of a statement there. */
  readonly code: readonly (readonly [file: string, words: string])[];
}

const AFFLICTIONS = 'characters/afflictions.ts';

export const BASICS: Record<Exclude<Topic, Upgrade>, Lesson> = {
  death: {
    title: 'Death',
    says: 'A soldier fell. `life.dispose()` ended its handlers, its timers and any poison at once. Whoever was after it heard `Died` and turned away.',
    code: [
      ['characters/character.ts', 'readonly life:'],
      ['characters/character.ts', 'readonly mind:'],
      ['characters/character.ts', 'die(strike: Strike)'],
      ['characters/soldier.ts', 'this.mind.on(Died'],
    ],
  },
  freeze: {
    title: 'Freeze',
    says: 'The frozen stand still as `mind.disable()` pauses that bag’s handlers, timers and scripts. They can still be hurt, and `mind.enable()` thaws them.',
    code: [
      [AFFLICTIONS, 'victim.mind.disable()'],
      [AFFLICTIONS, 'private cure()'],
    ],
  },
  fireball: {
    title: 'Fireball',
    says: 'Those whom a fireball kills may explode in turn. `bus.enqueue` saves each blast for the next flush, so the chain spreads and never recurses.',
    code: [['world/bursts.ts', 'this.#world.forEachCaught(explosion']],
  },
  burn: {
    title: 'Burn',
    says: 'A burn wore off. It was a `child` bag, with `every` for the pain and `after` for the end. One `dispose()` stops both, and so would its victim’s death.',
    code: [
      [AFFLICTIONS, 'this.#bag = victim.life'],
      [AFFLICTIONS, 'every(this.#bag'],
      [AFFLICTIONS, 'after(this.#bag'],
      [AFFLICTIONS, 'this.#bag.dispose()'],
    ],
  },
  wave: {
    title: 'Wave',
    says: 'The waves are one `script`. It waits with `sleep`, then `until` each warlord has died. It runs on game time, and ends when the hero does.',
    code: [['player/waves.ts', 'script(hero.life']],
  },
  ring: {
    title: 'Ring',
    says: 'A red ring is an `after` timer in a `mind.child` bag of its warlord. Freeze the warlord and the ring waits. Kill it and the blow never lands.',
    code: [
      ['characters/threats.ts', 'maker.mind.child('],
      ['characters/threats.ts', 'this.#timer = after('],
      ['characters/threats.ts', 'new Threatened('],
    ],
  },
};

const upgrade = (name: Upgrade, title: string, how: string): Lesson => ({
  title,
  says: `${title} is a table, and \`attach\` gives it to the hero. ${how}`,
  code: [
    ['player/upgrades.ts', `${name}: table.`],
    ['player/choices.ts', 'hero.life.attach('],
  ],
});

export const UPGRADES: Record<Upgrade, Lesson> = {
  lifeSteal: upgrade('lifeSteal', 'Life steal', 'It hears each `Hurt`: the sword needs no change.'),
  thorns: upgrade('thorns', 'Thorns', 'With `onSelf` it hears only the hero’s own wounds.'),
  volatile: upgrade('volatile', 'Volatile', 'It hears `Died`, and adds a blast with `enqueue`.'),
  shatter: upgrade('shatter', 'Shatter', 'Its `priority` lets it change a blow before that hurts.'),
  echo: upgrade('echo', 'Echo', 'Its `after` timers end with the hero, so the dead throw nothing.'),
  bravado: upgrade('bravado', 'Bravado', 'It hears `Dodged`, whose emitter knows nothing of it.'),
  whirlwind: upgrade('whirlwind', 'Whirlwind', 'It hears `Attacked`, and answers with an `emit`.'),
  ward: upgrade('ward', 'Ward', 'Its `priority` puts it first, and `cancel()` stops the blow.'),
  haste: upgrade('haste', 'Haste', 'It is one more handler of `Tick`, which walks a little more.'),
};
