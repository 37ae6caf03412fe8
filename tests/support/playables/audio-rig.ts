/** An audio context whose time a test moves, and which tells what is being heard. */
export interface AudioRig {
  readonly context: AudioContext;
  /** A clip of 1,000 ms. */
  readonly buffer: AudioBuffer;
  /** Renders one frame of the virtual clock. */
  renderFrame(): Promise<void> | void;
  /** The position of each source that is playing, in milliseconds. */
  heard(): number[];
}

/** At this rate, a frame of the virtual clock is one block of 128 samples. */
const SAMPLE_RATE = 12_800;

/**
 * A rig on the browser's own Web Audio. The clip is a ramp, so the last sample of a source is its
 * position.
 */
export function createOfflineRig(): AudioRig {
  const context = new OfflineAudioContext(1, SAMPLE_RATE * 600, SAMPLE_RATE);
  const { createBufferSource, suspend, resume } = OfflineAudioContext.prototype;
  const buffer = context.createBuffer(1, SAMPLE_RATE, SAMPLE_RATE);
  buffer.copyToChannel(
    Float32Array.from({ length: SAMPLE_RATE }, (_, i) => (i + 1) / SAMPLE_RATE),
    0,
  );
  // Without an input that never ends, an analyser would keep its last samples.
  const silence = new ConstantSourceNode(context, { offset: 0 });
  silence.start();
  const analysers = new Set<AnalyserNode>();
  let frames = 0;
  const ignore = async () => {};
  // The libraries must see a context that is always running.
  Object.defineProperty(context, 'state', { value: 'running' });
  Object.assign(context, {
    suspend: ignore,
    resume: ignore,
    decodeAudioData: async (_: unknown) => buffer,
    createBufferSource() {
      const source = createBufferSource.call(context);
      const analyser = new AnalyserNode(context, { fftSize: 32 });
      source.connect(analyser);
      silence.connect(analyser);
      analysers.add(analyser);
      source.addEventListener('ended', () => {
        analysers.delete(analyser);
        silence.disconnect(analyser);
      });
      return source;
    },
  });
  const samples = new Float32Array(32);
  return {
    context: context as unknown as AudioContext,
    buffer,
    async renderFrame() {
      const suspended = suspend.call(context, (++frames * 128 - 64) / SAMPLE_RATE);
      void (frames === 1 ? context.startRendering() : resume.call(context));
      await suspended;
    },
    heard: () =>
      [...analysers]
        .map((analyser) => (analyser.getFloatTimeDomainData(samples), samples[31]! * 1000))
        .filter((position) => position > 0),
  };
}
