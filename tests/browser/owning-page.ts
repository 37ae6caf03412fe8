import '../support/playables/virtual-clock.js';
import Phaser from 'phaser';
import { createOfflineRig } from '../support/playables/audio-rig.js';
import {
  ANIMATION_STRETCH,
  animationKind,
  audioKinds,
  installRig,
  mediaKind,
  phaserSoundKind,
} from '../support/playables/media-kinds.js';
import { runCase, titlesFor } from '../support/playables/suite.js';

/** A silent WAV file of 1,000 seconds, with one 8-bit channel. */
function createWav(): Blob {
  const rate = 4000;
  const samples = new Uint8Array(rate * 1000).fill(128);
  const words = (...values: number[]) => Uint32Array.from(values);
  const format = words(16, 0x0001_0001, rate, rate, 0x0008_0001);
  const parts = ['RIFF', words(36 + samples.length), 'WAVEfmt ', format];
  return new Blob([...parts, 'data', words(samples.length), samples], { type: 'audio/wav' });
}

const wavUrl = URL.createObjectURL(createWav());
const rig = createOfflineRig();
installRig(rig);

const KINDS = [
  ...audioKinds(rig),
  phaserSoundKind(Phaser, rig),
  mediaKind(async () => {
    const media = Object.assign(document.createElement('video'), { src: wavUrl, muted: true });
    await new Promise((resolve) => media.addEventListener('canplaythrough', resolve));
    return media;
  }),
  animationKind((isEndless) => {
    const element = document.body.appendChild(document.createElement('div'));
    const animation = element.animate(
      { marginLeft: ['0px', '1000px'] },
      { duration: 1000 * ANIMATION_STRETCH, iterations: isEndless ? Infinity : 1, fill: 'both' },
    );
    return { animation, position: () => parseFloat(getComputedStyle(element).marginLeft) };
  }),
];

/** Runs the suite on one kind, and returns the facts of each case. */
async function runSuite(name: string) {
  const kind = KINDS.find((each) => each.name.startsWith(name))!;
  const results = [];
  for (const title of titlesFor(kind)) results.push({ title, facts: await runCase(kind, title) });
  return results;
}

export type RunSuite = typeof runSuite;
Object.assign(globalThis, { runSuite });
