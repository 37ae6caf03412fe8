import fc from 'fast-check';
import { EventBus, GameEvent, Tick } from 'knell';
import { Profiler } from 'knell/profiler';
import { expect, test, vi } from 'vitest';
import { outline, parseTrace } from '../support/chrome-trace.js';
import { Hit, Ping, Pong } from '../support/fixtures.js';
import { bytesKeptBy } from '../support/memory.js';
import { useClock } from './clock.js';

class Input extends GameEvent('Input') {}
const clock = useClock();
const { spend } = clock;

/** The outermost slices, as Chrome nests them. */
async function outlinesOf(profiler: Profiler) {
  const { traceEvents } = profiler.toTrace();
  // Chrome's parser times itself.
  vi.unstubAllGlobals();
  const { Renderer } = await parseTrace(traceEvents);
  const [thread] = [...Renderer.processes.values()].flatMap(({ threads }) => [...threads.values()]);
  return [...thread!.tree!.roots].map(outline);
}

function profiled(options?: { frames?: number; devtoolsTrack?: boolean }) {
  const bus = new EventBus();
  return { bus, profiler: new Profiler(bus, options) };
}

test.each([0.005, 0.1, 1, 100])(
  'on a clock that moves by %d ms, a cheap emit is a sibling of the slow one after it',
  async (grainMs) => {
    clock.grainMs = grainMs;
    const { bus, profiler } = profiled();
    bus.on(Input, function steer() {
      spend(0.004);
    });
    bus.on(Tick, function move() {
      spend(1);
    });
    for (let frame = 0; frame < 100; frame++) {
      profiler.beginFrame();
      bus.emit(new Input());
      bus.emit(new Tick(16));
      profiler.endFrame();
      spend(15.67);
    }
    expect(await outlinesOf(profiler)).toEqual(Array(100).fill('Frame(Input(steer) Tick(move))'));
  },
);

test('an emit in which a frame ends or begins is drawn in pieces, each with its own calls', async () => {
  clock.grainMs = 0.1;
  const { bus, profiler } = profiled();
  const begin = () => profiler.beginFrame();
  const end = () => [spend(1), profiler.endFrame()];
  bus.on(Tick, begin);
  bus.on(Tick, end);
  for (let frame = 0; frame < 2; frame++) {
    bus.emit(new Input());
    bus.emit(new Tick(16));
  }
  const calls = profiler.toTrace().traceEvents.filter(({ name }) => name === 'Tick');
  expect(calls.map(({ args }) => args.calls)).toEqual([1, 1, 0, 1, 1, 0]);
  const frame = ['Input', 'Tick(begin)', 'Frame(Tick(begin end))', 'Tick(end)'];
  expect(await outlinesOf(profiler)).toEqual([...frame, ...frame]);
});

test('a frame may end in a filter, before any handler has run', async () => {
  const { bus, profiler } = profiled();
  bus.on(Ping, function late() {}, { filter: () => !!profiler.endFrame() });
  bus.emit(new Ping());
  expect(await outlinesOf(profiler)).toEqual(['Frame(Ping)', 'Ping(late)']);
});

interface Call {
  readonly ms: number;
  readonly calls: readonly Call[];
}

test('any tree of emits comes out as it was, however little time each took', async () => {
  const { call } = fc.letrec<{ call: Call }>((tie) => ({
    call: fc.record({
      ms: fc.constantFrom(0, 0, 0.0004, 0.03, 1),
      calls: fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie('call'), { maxLength: 4 })),
    }),
  }));
  const { bus, profiler } = profiled();
  const emit = (each: Call) => bus.emit(new Hit(each));
  bus.on(Hit, function run({ target }) {
    (target as Call).calls.forEach(emit);
    spend((target as Call).ms);
  });
  const trees = fc.sample(call, { numRuns: 300, seed: 1 });
  trees.forEach((tree, index) => {
    clock.grainMs = index < 150 ? 0.1 : 0;
    emit(tree);
    profiler.endFrame();
  });
  const expected = ({ calls }: Call): string =>
    `Hit(run${calls.length > 0 ? `(${calls.map(expected).join(' ')})` : ''})`;
  expect(await outlinesOf(profiler)).toEqual(trees.map((tree) => `Frame(${expected(tree)})`));
});

/** Runs frames that each have this many spans, and last as long as `msOf` says. */
function runFrames(game: ReturnType<typeof profiled>, spans: number, msOf: number[]) {
  const ping = new Ping();
  for (const ms of msOf) {
    for (let i = 0; i < spans; i++) game.bus.emit(ping);
    spend(ms);
    game.profiler.endFrame();
  }
}

function spansOfWorst(profiler: Profiler) {
  const { traceEvents } = profiler.toTrace();
  const { index } = profiler.summary().worstFrame!;
  const { ts, dur, args } = traceEvents.find((e) => e.name === 'Frame' && e.args.index === index)!;
  const inside = traceEvents.filter((e) => e.cat === 'emit' && e.ts >= ts && e.ts < ts + dur!);
  return { index, spans: inside.length, omitted: args.omittedSpans };
}

test('the worst frame keeps its spans, and so does the next worst once that has been dropped', () => {
  const game = profiled({ frames: 200 });
  runFrames(game, 1500, [1, 90, 1, 1, 20, 80, ...Array<number>(194).fill(1)]);
  expect(spansOfWorst(game.profiler)).toEqual({ index: 1, spans: 1500, omitted: undefined });
  runFrames(game, 1500, [1, 1]);
  expect(spansOfWorst(game.profiler)).toEqual({ index: 5, spans: 1500, omitted: undefined });
});

test('the worst frame keeps its spans through a flood between frames', () => {
  const game = profiled();
  runFrames(game, 10, [50]);
  for (let i = 0; i < 300_000; i++) game.bus.emit(new Pong());
  expect(spansOfWorst(game.profiler)).toEqual({ index: 0, spans: 10, omitted: undefined });
});

test('a trace says how many spans it leaves out, and of which frames', () => {
  const game = profiled();
  runFrames(
    game,
    2048,
    Array.from({ length: 64 }, (_, i) => 1 + i),
  );
  expect(game.profiler.toTrace().omitted).toEqual({ spans: 0, frames: 0 });
  runFrames(game, 2500, [100, 101]);
  const { omitted, traceEvents } = game.profiler.toTrace();
  expect(omitted).toEqual({ spans: 5000, frames: 3 });
  expect(traceEvents.flatMap(({ args }) => args.omittedSpans ?? [])).toEqual([2048, 2048, 904]);
});

test('its memory is bounded when every frame is faster than the last, and so may be the worst', async () => {
  const game = profiled({ frames: 500 });
  const falling = Array.from({ length: 500 }, (_, i) => 1000 - i);
  expect(await bytesKeptBy(() => runFrames(game, 4000, falling))).toBeLessThan(60_000_000);
  expect(spansOfWorst(game.profiler)).toEqual({ index: 0, spans: 4000, omitted: undefined });
  runFrames(game, 4000, [5000, ...falling.slice(0, 50)]);
  expect(spansOfWorst(game.profiler)).toEqual({ index: 500, spans: 4000, omitted: undefined });
});

test('devtoolsTrack draws each frame once it is over, with what came before it', () => {
  const timeStamp = vi.fn();
  vi.stubGlobal('console', { ...console, timeStamp });
  const quiet = profiled();
  quiet.profiler.endFrame();
  const { bus, profiler } = profiled({ devtoolsTrack: true });
  bus.on(Tick, function move() {
    spend(2);
  });
  bus.emit(new Input());
  spend(5);
  profiler.beginFrame();
  bus.emit(new Tick(16));
  expect(timeStamp).not.toHaveBeenCalled();
  profiler.endFrame();
  spend(1);
  profiler.endFrame();
  profiler.dispose();
  profiler.endFrame();
  const stamps = timeStamp.mock.calls.map(([name, start, end, track]) => {
    return `${track} ${name} ${Math.round(start)} ${Math.round(end)}`;
  });
  expect(stamps).toEqual([
    'Knell move 1005 1007',
    'Knell Tick 1005 1007',
    'Knell Frame 1005 1007',
    'Knell Input 1000 1000',
    'Knell Frame 1007 1008',
  ]);
});
