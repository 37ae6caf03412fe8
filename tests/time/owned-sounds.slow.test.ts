// @vitest-environment happy-dom
import { captureTimers } from '../support/playables/virtual-clock.js';
import type { IMediaInstance } from '@pixi/sound';
import { Howler } from 'howler';
import { Tick } from 'knell';
import { own, waitFor } from 'knell/time';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { unhandledIn } from '../support/fixtures.js';
import { PHASERS } from '../support/headless-phaser.js';
import { createFakeRig, FakeMedia } from '../support/playables/fake-browser.js';
import {
  advanceAudio,
  createHowl,
  createPhaserSounds,
  createPixiSound,
  createThreeAudio,
  installRig,
  loadHowl,
} from '../support/playables/media-kinds.js';
import { outcomeOf } from '../support/tween-contract.js';
import { stage } from './stage.js';

const rig = createFakeRig();
installRig(rig);
afterEach(() => void vi.restoreAllMocks());

/** Plays for a time, and returns the position of each sound that is heard. */
async function hear(ms: number): Promise<number[]> {
  await advanceAudio(rig, ms);
  return rig.heard().map(Math.round);
}

describe.each(PHASERS.map((Phaser) => [Phaser.VERSION, Phaser] as const))(
  'a sound of Phaser %s',
  (_, Phaser) => {
    function addSound() {
      const sound = createPhaserSounds(Phaser, rig).add('clip');
      onTestFinished(() => sound.destroy());
      for (const name of ['jump', 'land']) sound.addMarker({ name, start: 0, duration: 1 });
      return sound;
    }

    test('is owned before it first plays, and is scaled from its start', async () => {
      const { bag, tick } = stage();
      const sound = own(bag, addSound());
      bag.timeScale = 0.5;
      tick(10);
      sound.play('jump');
      expect(await hear(200)).toEqual([100]);
      sound.play('land');
      bag.timeScale = 1;
      sound.play('jump');
      expect(await hear(200)).toEqual([200]);
    });

    test('gives false when another marker replaces it, and that marker plays on', async () => {
      const { bag, tick } = stage();
      const sound = addSound();
      sound.play('jump');
      const outcomes = outcomeOf(bag, sound);
      sound.play('land');
      tick(0);
      expect(outcomes).toEqual([false]);
      expect(await hear(100)).toEqual([100]);
    });

    test('is forgotten once it is destroyed, so a pause throws nothing', () => {
      const { bag, bus, tick } = stage();
      const sound = own(bag, addSound());
      sound.play();
      sound.destroy();
      expect(() => (bag.disable(), bag.enable())).not.toThrow();
      tick(0);
      expect(bus.hasListeners(Tick)).toBe(false);
    });
  },
);

describe('an instance of @pixi/sound', () => {
  function createPlayer() {
    const sound = createPixiSound(rig);
    onTestFinished(() => sound.destroy());
    return { sound, play: (options = {}) => sound.play(options) as IMediaInstance };
  }

  test('is left alone once the pool has given it to another sound', async () => {
    const { bag } = stage();
    const first = own(bag, createPlayer().play());
    bag.timeScale = 2;
    await hear(600);
    const second = createPlayer().play({ speed: 2 });
    expect(second).toBe(first);
    bag.disable();
    bag.dispose();
    expect(await hear(100)).toEqual([200]);
  });

  test('follows its new owner when it comes from the pool before the next tick', async () => {
    const { bag, bus } = stage();
    const { play } = createPlayer();
    own(bag, play()).stop();
    const other = bus.bag();
    own(other, play());
    bag.dispose();
    other.timeScale = 0.5;
    expect(await hear(200)).toEqual([100]);
  });

  test('is released by its sound when its paused bag ends', () => {
    const { bag } = stage();
    const { sound, play } = createPlayer();
    own(bag, play());
    bag.disable();
    bag.dispose();
    expect(sound.instances).toEqual([]);
  });

  test('keeps its mute and its filters through a pause', () => {
    const { bag } = stage();
    const filters = [{ destination: {}, connect() {}, disconnect() {} }];
    const instance = own(bag, createPlayer().play({ muted: true, filters }));
    bag.disable();
    bag.enable();
    expect(instance.muted).toBe(true);
    expect(instance).toHaveProperty('filters', filters);
  });
});

describe('a three.js Audio', () => {
  test('is not started twice if the user resumes it during a pause', async () => {
    const { bag } = stage();
    const warn = vi.spyOn(console, 'warn');
    const audio = own(bag, createThreeAudio(rig).play()!);
    bag.disable();
    audio.play();
    bag.enable();
    expect(await hear(100)).toEqual([100]);
    expect(warn).not.toHaveBeenCalled();
    bag.dispose();
  });

  test('cannot be waited for if it has no playback control', () => {
    const audio = createThreeAudio(rig).setNodeSource(rig.context.createGain());
    expect(() => waitFor(audio)).toThrow(TypeError);
  });
});

describe('Howler', () => {
  beforeEach(() => {
    const releaseTimers = captureTimers();
    return () => {
      Howler.stop();
      releaseTimers();
    };
  });

  async function twoEnemies() {
    const { bus } = stage();
    const howl = await loadHowl();
    const growl = (enemy = bus.bag()) => (own(enemy, { howl, id: howl.play() }), enemy);
    return { first: growl(), growl };
  }

  test('the playback of one enemy goes on when another enemy dies', async () => {
    const { first, growl } = await twoEnemies();
    await hear(100);
    growl();
    first.dispose();
    expect(await hear(100)).toEqual([100]);
  });

  test('a new playback does not take over that of an enemy that is paused', async () => {
    const { first, growl } = await twoEnemies();
    await hear(300);
    first.disable();
    growl();
    expect(await hear(100)).toEqual([100]);
    first.enable();
    expect(await hear(100)).toEqual([200, 400]);
  });

  test("a scale keeps each playback's own rate, and a pause keeps the user's own", async () => {
    const { bag } = stage();
    const howl = own(bag, await loadHowl());
    const [, fast, paused] = [1, 2, 3].map(() => howl.play());
    howl.rate(2, fast);
    howl.pause(paused);
    bag.timeScale = 0.5;
    bag.disable();
    bag.enable();
    expect(await hear(200)).toEqual([100, 200]);
  });

  test('a sound that is played before it has loaded follows its bag from the next tick', async () => {
    const { bag, tick } = stage();
    const howl = createHowl();
    bag.timeScale = 0.5;
    own(bag, { howl, id: howl.play() });
    bag.disable();
    await hear(10);
    tick(0);
    expect(await hear(100)).toEqual([]);
    bag.enable();
    const [start] = await hear(10);
    expect(await hear(200)).toEqual([start! + 100]);
  });

  test('a wait gives false if the sound fails to load', async () => {
    const { bag, tick } = stage();
    vi.spyOn(rig.context, 'decodeAudioData').mockImplementation(async (_) => undefined as never);
    const howl = createHowl();
    const outcomes = outcomeOf(bag, { howl, id: howl.play() });
    await hear(20);
    tick(0);
    expect(outcomes).toEqual([false]);
  });

  test('a playback needs a Howl and a number', async () => {
    const { bag } = stage();
    const howl = await loadHowl();
    expect(() => own(bag, { howl, id: null as never })).toThrow(TypeError);
    expect(() => own(bag, { howl: {} as never, id: 1 })).toThrow(TypeError);
  });
});

describe('a media element', () => {
  const playing = () => Object.assign(new FakeMedia(), { paused: false });

  test('keeps its own rate through scales that a browser would refuse', () => {
    const { bag, tick } = stage();
    const media = own(bag, playing());
    const rates = [0.01, 100, 1].map(
      (scale) => ((bag.timeScale = scale), tick(0), media.playbackRate),
    );
    expect(rates).toEqual([1 / 16, 16, 1]);
  });

  test('gives false if it fails', () => {
    const { bag, tick } = stage();
    const media = playing();
    const outcomes = outcomeOf(bag, media);
    media.error = {};
    tick(0);
    expect(outcomes).toEqual([false]);
  });

  test.each([
    ['AbortError', 0],
    ['NotAllowedError', 1],
  ])('a resume that fails with %s leaves %i unhandled rejections', async (name, count) => {
    const { bag } = stage();
    own(bag, playing()).play = () => Promise.reject({ name });
    bag.disable();
    expect(await unhandledIn(() => bag.enable())).toHaveLength(count);
  });
});
