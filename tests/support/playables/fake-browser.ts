/**
 * The few parts of Web Audio, media elements and `Animation` that the suite needs in Node, where
 * coverage is measured. tests/browser/owning.test.ts runs the same suite on the real ones.
 */
import type { AudioRig } from './audio-rig.js';
import { FRAME_MS } from './virtual-clock.js';

class FakeParam {
  value = 1;
  setValueAtTime = (value: number) => void (this.value = value);
  setTargetAtTime = this.setValueAtTime;
}

class FakeNode {
  readonly gain = new FakeParam();
  connect(): void {}
  disconnect(): void {}
}

class FakeBuffer {
  readonly duration = 1;
}

export function createFakeRig(): AudioRig {
  const playing = new Set<FakeSource>();
  class FakeSource extends FakeNode {
    readonly playbackRate = new FakeParam();
    buffer: FakeBuffer | null = null;
    loop = false;
    onended: ((event: object) => void) | null = null;
    startTime = 0;
    seconds = 0;

    start(when = 0, offset = 0): void {
      this.startTime = when;
      this.seconds = offset;
      playing.add(this);
    }

    stop = () => void playing.delete(this);
  }
  const buffer = new FakeBuffer();
  const createNode = () => new FakeNode();
  const context = {
    state: 'running',
    sampleRate: 44_100,
    currentTime: 0,
    destination: createNode(),
    createGain: createNode,
    createAnalyser: createNode,
    createDynamicsCompressor: createNode,
    createBufferSource: () => new FakeSource(),
    decodeAudioData: async (_: unknown) => buffer,
    resume: async () => {},
  };
  Object.assign(globalThis, { AudioBuffer: FakeBuffer, OfflineAudioContext: FakeNode });
  const started = () => [...playing].filter(({ startTime }) => startTime < context.currentTime);
  return {
    context: context as never,
    buffer: buffer as never,
    renderFrame() {
      context.currentTime += FRAME_MS / 1000;
      for (const source of started()) {
        source.seconds += (FRAME_MS / 1000) * source.playbackRate.value;
        if (source.loop) source.seconds %= 1;
        else if (source.seconds >= 1 && playing.delete(source))
          source.onended?.({ target: source });
      }
    },
    heard: () => started().map(({ seconds }) => seconds * 1000),
  };
}

export class FakeMedia extends EventTarget {
  readonly duration = 1000;
  paused = true;
  loop = false;
  playbackRate = 1;
  error: object | null = null;
  #time = 0;

  get ended(): boolean {
    return this.#time >= this.duration;
  }

  get currentTime(): number {
    return this.#time;
  }

  set currentTime(time: number) {
    this.#time = this.loop ? time % this.duration : Math.min(time, this.duration);
    this.paused ||= this.ended;
    queueMicrotask(() => this.dispatchEvent(new Event(this.ended ? 'ended' : 'seeked')));
  }

  canPlayType = () => 'maybe';
  pause = () => void (this.paused = true);
  play = async () => void (this.paused = false);
}

export class FakeAnimation extends EventTarget {
  readonly effect: { getComputedTiming(): { endTime: number } };
  readonly timeline = { currentTime: 0 };
  playState = 'running';
  playbackRate = 1;
  pending = true;
  /** The time that `commitStyles` has kept. */
  committedTime = 0;
  #time: number | null = 0;

  constructor(endTime: number) {
    super();
    this.effect = { getComputedTiming: () => ({ endTime }) };
  }

  set startTime(_: number) {
    this.pending = false;
  }

  get currentTime(): number | null {
    return this.#time;
  }

  set currentTime(time: number) {
    this.#time = time;
    if (time < this.effect.getComputedTiming().endTime) return;
    this.playState = 'finished';
    queueMicrotask(() => this.dispatchEvent(new Event('finish')));
  }

  commitStyles = () => void (this.committedTime = this.#time!);
  pause = () => void (this.playState = 'paused');
  play = () => void (this.playState = 'running');
  finish = () => void (this.currentTime = this.effect.getComputedTiming().endTime);

  cancel(): void {
    this.playState = 'idle';
    this.#time = null;
  }
}
