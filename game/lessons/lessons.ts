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
    text: 'A soldier died. `aliveBag.dispose()` ended its handlers, timers and status effects. Its attackers received `Died` and chose new targets.',
    code: [
      ['characters/character.ts', 'readonly aliveBag:'],
      ['characters/character.ts', 'readonly actionBag:'],
      ['characters/character.ts', 'die(strike: Strike)'],
      ['characters/soldier.ts', 'this.actionBag.on(Died'],
    ],
  },
  freeze: {
    title: 'Freeze',
    text: '`actionBag.disable()` pauses the handlers, timers and scripts in that bag, so a frozen enemy cannot act. `actionBag.enable()` resumes them.',
    code: [
      [STATUS_EFFECT_FILE, 'victim.actionBag.disable()'],
      [STATUS_EFFECT_FILE, 'private end()'],
    ],
  },
  fireball: {
    title: 'Fireball',
    text: 'An enemy killed by a fireball may explode too. `bus.enqueue` delays each new explosion until the next flush, so the chain needs no recursion.',
    code: [['world/area-effects.ts', 'this.#world.forEachVictim(explosion']],
  },
  burn: {
    title: 'Burn',
    text: 'A burn ended. It had a `child` bag with two timers: `every` dealt damage, and `after` ended it. One `dispose()` stops both, as does the victim’s death.',
    code: [
      [STATUS_EFFECT_FILE, 'this.#bag = victim.aliveBag'],
      [STATUS_EFFECT_FILE, 'every(this.#bag'],
      [STATUS_EFFECT_FILE, 'after(this.#bag'],
      [STATUS_EFFECT_FILE, 'this.#bag.dispose()'],
    ],
  },
  wave: {
    title: 'Wave',
    text: 'One `script` runs all the waves. It calls `sleep`, and then waits `until` each warlord has died. It uses game time, and stops when the hero dies.',
    code: [['player/waves.ts', 'script(hero.aliveBag']],
  },
  ring: {
    title: 'Ring',
    text: 'A red ring is an `after` timer in a bag made by `actionBag.child`. Freezing the warlord pauses the timer, and killing the warlord cancels it.',
    code: [
      ['characters/danger-zones.ts', 'attacker.actionBag.child('],
      ['characters/danger-zones.ts', 'this.#timer = after('],
      ['characters/danger-zones.ts', 'new DangerZoneAdded('],
    ],
  },
};

const upgradeLesson = (name: Upgrade, title: string, explanation: string): Lesson => ({
  title,
  text: `${title} is a table of handlers, and \`attach\` adds it to the hero. ${explanation}`,
  code: [
    ['player/upgrades.ts', `${name}: table.`],
    ['player/upgrade-offers.ts', 'hero.aliveBag.attach('],
  ],
});

export const UPGRADE_LESSONS: Record<Upgrade, Lesson> = {
  lifeSteal: upgradeLesson(
    'lifeSteal',
    'Life steal',
    'It listens to `Hurt`, so the sword’s code needs no change.',
  ),
  thorns: upgradeLesson(
    'thorns',
    'Thorns',
    'With `onSelf`, it only receives events that target the hero.',
  ),
  volatile: upgradeLesson(
    'volatile',
    'Volatile',
    'It listens to `Died`, and calls `enqueue` to add an explosion.',
  ),
  shatter: upgradeLesson(
    'shatter',
    'Shatter',
    'Its `priority` lets it change a strike before the damage is applied.',
  ),
  echo: upgradeLesson('echo', 'Echo', 'Its `after` timers are cancelled when the hero dies.'),
  bravado: upgradeLesson(
    'bravado',
    'Bravado',
    'It listens to `Dodged`, so the code that detects a dodge needs no change.',
  ),
  whirlwind: upgradeLesson(
    'whirlwind',
    'Whirlwind',
    'It listens to `Attacked`, and calls `emit` to add an area attack.',
  ),
  ward: upgradeLesson(
    'ward',
    'Ward',
    'Its `priority` makes it run first, and `cancel()` stops the strike.',
  ),
  haste: upgradeLesson(
    'haste',
    'Haste',
    'It adds a second `Tick` handler, which moves the hero a little further.',
  ),
};
