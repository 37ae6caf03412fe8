/** The kinds that need a browser's audio, media or animations. Each takes the real API or a fake. */
import { captureTimers, FRAME_MS, runFrame } from './virtual-clock.js';
import { type IMediaInstance, Sound, sound as pixiSounds } from '@pixi/sound';
import { Howl, Howler } from 'howler';
import type PhaserTypes from 'phaser';
import { Audio, AudioContext as ThreeAudioContext, type AudioListener } from 'three';
import type { AudioRig } from './audio-rig.js';
import type { Kind, Library, Playable, StartOptions } from './suite.js';

/** Makes the libraries create no context of their own. */
export function installRig({ context }: AudioRig): void {
  Object.assign(globalThis, {
    AudioContext: function () {
      return context;
    },
  });
  pixiSounds.init();
  ThreeAudioContext.setContext(context);
  Object.assign(Howler, { autoUnlock: false, autoSuspend: false, codecs: () => true });
}

export async function advanceAudio(rig: AudioRig, ms: number, onFrame = () => {}): Promise<void> {
  for (let time = 0; time < ms; time += FRAME_MS) {
    await rig.renderFrame();
    runFrame();
    onFrame();
  }
}

type Start = (options: StartOptions) => Omit<Playable, 'position'>;

/** The position of a sound is the last one that was heard. */
function audioLibrary(rig: AudioRig, start: Start, onFrame = () => {}): Library {
  let position = 0;
  return {
    start: (options) => ({ ...start(options), position: () => position }),
    advance: (ms) =>
      advanceAudio(rig, ms, () => {
        position = rig.heard()[0] ?? position;
        onFrame();
      }),
  };
}

let howlCount = 0;

/** Creates a `Howl` that has not loaded yet. Each has its own URL, because Howler caches by URL. */
export const createHowl = (): Howl =>
  new Howl({ src: `data:audio/clip${++howlCount};base64,AA==` });

export async function loadHowl(): Promise<Howl> {
  const howl = createHowl();
  while (howl.state() !== 'loaded') await Promise.resolve();
  return howl;
}

const howlerKind = (rig: AudioRig, isWhole: boolean): Kind => ({
  name: isWhole ? 'a Howl' : 'one playback of a Howl',
  row: isWhole ? '`Howl`' : '`{ howl, id }`',
  canFinish: false,
  staysOwned: isWhole,
  lacks: isWhole ? ['destroy'] : [],
  async setUp() {
    const releaseTimers = captureTimers();
    const howl = await loadHowl();
    const library = audioLibrary(rig, ({ isEndless, onComplete }) => {
      const id = howl.loop(isEndless).on('end', onComplete).play();
      return {
        thing: isWhole ? howl : { howl, id },
        replay: () => void howl.play(),
        pause: () => void howl.pause(id),
        setSpeed: (speed) => void (isWhole ? howl.rate(speed) : howl.rate(speed, id)),
        kill: () => void howl.stop(id),
        destroy: () => void howl.unload(),
      };
    });
    return { ...library, dispose: () => (howl.unload(), releaseTimers()) };
  },
});

export const createPixiSound = (rig: AudioRig): Sound =>
  Sound.from({ source: rig.buffer, preload: true });

const pixiSoundKind = (rig: AudioRig): Kind => ({
  name: 'an instance of @pixi/sound',
  row: '`@pixi/sound`',
  canFinish: false,
  staysOwned: false,
  lacks: ['replay'],
  setUp() {
    const sound = createPixiSound(rig);
    const library = audioLibrary(rig, ({ isEndless, onComplete }) => {
      const instance = sound.play({ loop: isEndless, complete: onComplete }) as IMediaInstance;
      return {
        thing: instance,
        replay() {},
        pause: () => void (instance.paused = true),
        setSpeed: (speed) => void (instance.speed = speed),
        kill: () => instance.stop(),
        destroy: () => sound.destroy(),
      };
    });
    return { ...library, dispose: () => void (sound.media && sound.destroy()) };
  },
});

export function createThreeAudio({ context, buffer }: AudioRig): Audio {
  const listener = { context, getInput: () => context.destination };
  return new Audio(listener as unknown as AudioListener).setBuffer(buffer);
}

const threeAudioKind = (rig: AudioRig): Kind => ({
  name: 'a three.js Audio',
  row: '`Audio`',
  canFinish: false,
  staysOwned: true,
  lacks: ['destroy'],
  setUp() {
    const audio = createThreeAudio(rig);
    const library = audioLibrary(rig, ({ isEndless, onComplete }) => {
      audio.onEnded = () => (Audio.prototype.onEnded.call(audio), onComplete());
      audio.setLoop(isEndless);
      audio.play();
      return {
        thing: audio,
        replay: () => void audio.play(),
        pause: () => void audio.pause(),
        setSpeed: (speed) => void audio.setPlaybackRate(speed),
        kill: () => void audio.stop(),
      };
    });
    return { ...library, dispose: () => void audio.stop() };
  },
});

/** Phaser's real manager of sounds, with only those parts of a game that it reads. */
export function createPhaserSounds(Phaser: typeof PhaserTypes, { context, buffer }: AudioRig) {
  const game = {
    config: { audio: { context } },
    cache: { json: {}, audio: { get: () => buffer } },
    events: new Phaser.Events.EventEmitter(),
  };
  return new Phaser.Sound.WebAudioSoundManager(game as never);
}

export const phaserSoundKind = (Phaser: typeof PhaserTypes, rig: AudioRig): Kind => ({
  name: `a sound of Phaser ${Phaser.VERSION}`,
  row: 'Phaser sound',
  canFinish: false,
  staysOwned: true,
  setUp() {
    const manager = createPhaserSounds(Phaser, rig);
    const start: Start = ({ isEndless, onComplete }) => {
      const sound = manager.add('clip', { loop: isEndless }).on('complete', onComplete);
      sound.play();
      return {
        thing: sound,
        replay: () => void sound.play(),
        pause: () => void sound.pause(),
        setSpeed: (speed) => void sound.setRate(speed),
        kill: () => void sound.stop(),
        destroy: () => sound.destroy(),
      };
    };
    const library = audioLibrary(rig, start, () =>
      manager.game.events.emit('prestep', 0, FRAME_MS),
    );
    return { ...library, dispose: () => manager.removeAll() };
  },
});

export const audioKinds = (rig: AudioRig): Kind[] => [
  howlerKind(rig, true),
  howlerKind(rig, false),
  pixiSoundKind(rig),
  threeAudioKind(rig),
];

const nextEvent = (target: EventTarget, name: string) =>
  new Promise((resolve) => target.addEventListener(name, resolve, { once: true }));

/**
 * A test cannot move the clock of a media element, so it moves the element's position instead. The
 * clip lasts 1,000 seconds, which makes the real time of a test count for nothing.
 */
export const mediaKind = (load: () => Promise<HTMLMediaElement>): Kind => ({
  name: 'a media element',
  row: '`<audio>`',
  canFinish: false,
  staysOwned: true,
  lacks: ['kill', 'destroy'],
  async setUp() {
    const media = await load();
    const play = () => void media.play().catch(() => {});
    return {
      start({ isEndless, onComplete }) {
        media.loop = isEndless;
        media.addEventListener('ended', onComplete);
        play();
        return {
          thing: media,
          position: () => media.currentTime,
          replay: () => ((media.currentTime = 0), play()),
          pause: () => media.pause(),
          setSpeed: (speed) => void (media.playbackRate = speed),
        };
      },
      async advance(ms) {
        if (media.paused) return;
        const time = media.currentTime + ms * media.playbackRate;
        media.currentTime = time;
        await nextEvent(media, time >= media.duration ? 'ended' : 'seeked');
      },
      dispose: () => media.pause(),
    };
  },
});

/** An `Animation` is moved in the same way. Each of its milliseconds lasts this many real ones. */
export const ANIMATION_STRETCH = 1e6;

export const animationKind = (
  create: (isEndless: boolean) => { animation: Animation; position(): number },
): Kind => ({
  name: 'an Animation',
  row: '`Animation`',
  canFinish: true,
  staysOwned: false,
  lacks: ['destroy'],
  setUp() {
    let animation: Animation;
    let isFinishDue = true;
    return {
      start({ isEndless, onComplete }) {
        const created = create(isEndless);
        animation = created.animation;
        animation.addEventListener('finish', () => ((isFinishDue = false), onComplete()));
        return {
          thing: animation,
          position: created.position,
          replay: () => animation.play(),
          pause: () => animation.pause(),
          setSpeed: (speed) => void (animation.playbackRate = speed),
          kill: () => animation.cancel(),
        };
      },
      async advance(ms) {
        if (animation.playState === 'running')
          animation.currentTime =
            Number(animation.currentTime) + ms * animation.playbackRate * ANIMATION_STRETCH;
        if (animation.playState === 'finished' && isFinishDue) await nextEvent(animation, 'finish');
      },
    };
  },
});
