/**
 * The texts of the lessons. At build time, `scripts/lessons-plugin.ts` finds the code for each
 * lesson in the game's source, and writes the text and the code into the page.
 */
import type { Upgrade } from '../simulation/player/state-events.js';

export type Topic = 'death' | 'freeze' | 'fireball' | 'burn' | 'wave' | 'ring' | Upgrade;

export interface Lesson {
  readonly title: string;
  /**
   * The explanation. Anything in backticks must appear in the code, where its line is highlighted.
   */
  readonly text: string;
  /**
   * The statements to show. Each entry names a file in `game/simulation/`, and gives words that
   * appear in the first line of the statement and in no other line of that file.
   */
  readonly code: readonly (readonly [file: string, words: string])[];
}

const STATUS_EFFECT_FILE = 'characters/status-effect.ts';

export const BASIC_LESSONS: Record<Exclude<Topic, Upgrade>, Lesson> = {
  death: {
    title: 'Death',
    text: 'A soldier fell. `aliveBag.dispose()` ended its handlers, its timers and any poison at once. Whoever was after it heard `Died` and turned away.',
    code: [
      ['characters/character.ts', 'readonly aliveBag:'],
      ['characters/character.ts', 'readonly actionBag:'],
      ['characters/character.ts', 'die(strike: Strike)'],
      ['characters/soldier.ts', 'this.actionBag.on(Died'],
    ],
  },
  freeze: {
    title: 'Freeze',
    text: 'The frozen stand still as `actionBag.disable()` pauses that bag’s handlers, timers and scripts. They can still be hurt, and `actionBag.enable()` thaws them.',
    code: [
      [STATUS_EFFECT_FILE, 'victim.actionBag.disable()'],
      [STATUS_EFFECT_FILE, 'private end()'],
    ],
  },
  fireball: {
    title: 'Fireball',
    text: 'Those whom a fireball kills may explode in turn. `bus.enqueue` saves each blast for the next flush, so the chain spreads and never recurses.',
    code: [['world/area-effects.ts', 'this.#world.forEachVictim(explosion']],
  },
  burn: {
    title: 'Burn',
    text: 'A burn wore off. It was a `child` bag, with `every` for the pain and `after` for the end. One `dispose()` stops both, and so would its victim’s death.',
    code: [
      [STATUS_EFFECT_FILE, 'this.#bag = victim.aliveBag'],
      [STATUS_EFFECT_FILE, 'every(this.#bag'],
      [STATUS_EFFECT_FILE, 'after(this.#bag'],
      [STATUS_EFFECT_FILE, 'this.#bag.dispose()'],
    ],
  },
  wave: {
    title: 'Wave',
    text: 'The waves are one `script`. It waits with `sleep`, then `until` each warlord has died. It runs on game time, and ends when the hero does.',
    code: [['player/waves.ts', 'script(hero.aliveBag']],
  },
  ring: {
    title: 'Ring',
    text: 'A red ring is an `after` timer in a `actionBag.child` bag of its warlord. Freeze the warlord and the ring waits. Kill it and the blow never lands.',
    code: [
      ['characters/danger-zones.ts', 'attacker.actionBag.child('],
      ['characters/danger-zones.ts', 'this.#timer = after('],
      ['characters/danger-zones.ts', 'new DangerZoneAdded('],
    ],
  },
};

const upgradeLesson = (name: Upgrade, title: string, explanation: string): Lesson => ({
  title,
  text: `${title} is a table, and \`attach\` gives it to the hero. ${explanation}`,
  code: [
    ['player/upgrades.ts', `${name}: table.`],
    ['player/upgrade-offers.ts', 'hero.aliveBag.attach('],
  ],
});

export const UPGRADE_LESSONS: Record<Upgrade, Lesson> = {
  lifeSteal: upgradeLesson(
    'lifeSteal',
    'Life steal',
    'It hears each `Hurt`: the sword needs no change.',
  ),
  thorns: upgradeLesson('thorns', 'Thorns', 'With `onSelf` it hears only the hero’s own wounds.'),
  volatile: upgradeLesson(
    'volatile',
    'Volatile',
    'It hears `Died`, and adds a blast with `enqueue`.',
  ),
  shatter: upgradeLesson(
    'shatter',
    'Shatter',
    'Its `priority` lets it change a blow before that hurts.',
  ),
  echo: upgradeLesson(
    'echo',
    'Echo',
    'Its `after` timers end with the hero, so the dead throw nothing.',
  ),
  bravado: upgradeLesson(
    'bravado',
    'Bravado',
    'It hears `Dodged`, whose emitter knows nothing of it.',
  ),
  whirlwind: upgradeLesson(
    'whirlwind',
    'Whirlwind',
    'It hears `Attacked`, and answers with an `emit`.',
  ),
  ward: upgradeLesson(
    'ward',
    'Ward',
    'Its `priority` puts it first, and `cancel()` stops the blow.',
  ),
  haste: upgradeLesson(
    'haste',
    'Haste',
    'It is one more handler of `Tick`, which walks a little more.',
  ),
};
