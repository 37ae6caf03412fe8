// @vitest-environment happy-dom
import '../support/playables/virtual-clock.js';
import { readFileSync } from 'node:fs';
import { own, waitFor } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { collectGarbage } from '../support/memory.js';
import { PHASERS } from '../support/headless-phaser.js';
import { createFakeRig, FakeAnimation, FakeMedia } from '../support/playables/fake-browser.js';
import {
  ANIMATION_STRETCH,
  animationKind,
  audioKinds,
  installRig,
  mediaKind,
  phaserSoundKind,
} from '../support/playables/media-kinds.js';
import { phaserKinds } from '../support/playables/phaser-kinds.js';
import { createStage, runCase, titlesFor } from '../support/playables/suite.js';
import { TWEEN_KINDS } from '../support/playables/tween-kinds.js';
import { stage } from './stage.js';

const rig = createFakeRig();
installRig(rig);

const KINDS = [
  ...TWEEN_KINDS,
  ...PHASERS.flatMap((Phaser) => [...phaserKinds(Phaser), phaserSoundKind(Phaser, rig)]),
  ...audioKinds(rig),
  mediaKind(async () => new FakeMedia() as never),
  animationKind((isEndless) => {
    const animation = new FakeAnimation(isEndless ? Infinity : 1000 * ANIMATION_STRETCH);
    return {
      animation: animation as never,
      position: () => (animation.currentTime ?? animation.committedTime) / ANIMATION_STRETCH,
    };
  }),
];

describe.each(KINDS.map((kind) => [kind.name, kind] as const))('%s', (_, kind) => {
  test.each(titlesFor(kind))('%s', async (title) => {
    for (const { label, actual, expected } of await runCase(kind, title))
      expect({ [label]: actual }).toEqual({ [label]: expected });
  });
});

test('a thing that its bag has stopped keeps neither the bag nor its owner', async () => {
  const things: object[] = [];
  const owners = new Map<string, WeakRef<object>>();
  async function ownAndEnd(kind: (typeof KINDS)[number]) {
    const { bus, start, outcomeOf, play, finish } = await createStage(kind);
    const { thing } = await start();
    const owner = {};
    const bag = bus.bag(owner);
    bag.timeScale = 0.5;
    outcomeOf(own(bag, thing), bag);
    await play(20);
    bag.dispose();
    finish();
    things.push(thing);
    owners.set(kind.name, new WeakRef(owner));
  }
  for (const kind of KINDS) await ownAndEnd(kind);
  await collectGarbage();
  expect([...owners].filter(([, ref]) => ref.deref()).map(([name]) => name)).toEqual([]);
  expect(things).toHaveLength(KINDS.length);
});

describe('the table in docs/owning.md', () => {
  const rows = readFileSync('docs/owning.md', 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .slice(2)
    .map((line) => line.split('|').slice(1, -1))
    .map(([things, ...cells]) => {
      const [pauses, slows, waits, canFinish, staysOwned] = cells.map((cell) => /yes/.test(cell));
      return { things: things!.trim(), says: { pauses, slows, waits, canFinish, staysOwned } };
    });
  const rowOf = (words: string) => rows.find(({ things }) => things.includes(words));

  // The suite checks that every kind pauses, slows and can be waited for, and checks both flags.
  test.each(KINDS)('says what the suite has found for $name', ({ row, canFinish, staysOwned }) => {
    expect(rowOf(row)?.says).toEqual({
      pauses: true,
      slows: true,
      waits: true,
      canFinish,
      staysOwned,
    });
  });

  test('names nothing that the suite leaves out', () => {
    const untested = rows
      .flatMap(({ things }) => things.split(/, (?!id)/))
      .filter((thing) => !KINDS.some(({ row }) => thing.includes(row)));
    // Both media elements are one kind.
    expect(untested).toEqual(['`<video>`', 'An object with only `stop()`']);
  });

  test('says what happens to an object with only stop()', () => {
    const { bag, tick } = stage();
    const stop = vi.fn();
    const object = own(bag, { stop });
    const accepts = (action: () => unknown) => {
      try {
        return Boolean(action());
      } catch {
        return false;
      }
    };
    bag.disable();
    const pauses = stop.mock.calls.length > 0;
    bag.enable();
    bag.timeScale = 0.5;
    tick(1000);
    const slows = stop.mock.calls.length > 0;
    const waits = accepts(() => waitFor(object as never));
    const canFinish = accepts(() => own(bag, object, { onEnd: 'finish' }));
    bag.dispose();
    const staysOwned = stop.mock.calls.length === 1;
    expect(rowOf('only `stop()`')?.says).toEqual({ pauses, slows, waits, canFinish, staysOwned });
  });
});
