import { CancelableEvent, DataEvent, Entity, GameEvent, Tick } from 'knell';
import { Codec } from 'knell/codec';
import { Playback, type RecordingOptions, startRecording } from 'knell/recording';
import { after, script, sleep } from 'knell/time';
import { describe, expect, test, vi } from 'vitest';
import { Moved, newToy, Push, Say, SlowTick, Wind } from './toy.js';

function record(extra: Partial<RecordingOptions> = {}) {
  const toy = newToy();
  const recording = startRecording(toy.bus, { ...toy.options, ...extra });
  const lines = () =>
    recording
      .text()
      .trim()
      .split('\n')
      .slice(1, -1)
      .map((line) => JSON.parse(line));
  return { ...toy, recording, lines, verbs: () => lines().map(([verb]) => verb) };
}

function play(text: string, toy = newToy()) {
  const playback = new Playback(text, toy.options);
  while (playback.step(toy.bus));
  return { ...toy, playback };
}

describe('playback', () => {
  test('leaves the game after each step as it was after that step', () => {
    const live = record({ meta: { seed: 7n } });
    const states = Array.from({ length: 200 }, (_, tick) => {
      if (tick % 70 === 0) live.bus.emit(new Push({ target: live.balls[0]!, force: 30 }));
      if (tick % 90 === 0) live.bus.enqueue(new Push({ target: live.balls[1]!, force: -50 }));
      if (tick === 100) live.bus.retain(new Wind({ speed: 2 }));
      live.step(10 + (tick % 7) / 3);
      return structuredClone(live.balls);
    });

    const { bus, balls, options } = newToy();
    const playback = new Playback(live.recording.text(), options);
    expect(playback).toMatchObject({ meta: { seed: 7n }, ticks: 200, incomplete: undefined });
    for (const [tick, state] of states.entries()) {
      expect([playback.position, playback.step(bus)]).toEqual([tick, true]);
      expect(balls).toEqual(state);
    }
    expect([playback.step(bus), playback.step(bus)]).toEqual([false, false]);
    expect([playback.position, playback.divergence]).toEqual([200, undefined]);
  });

  test.each([1, 60, 61, 137])('catches a Math.random() that first shows in tick %i', (planted) => {
    const live = record();
    for (let tick = 0; tick < 150; tick++) live.step();
    const toy = newToy(() => (playback.position >= planted ? 1e-9 * (1 + Math.random()) : 0));
    const playback: Playback = new Playback(live.recording.text(), toy.options);
    while (playback.step(toy.bus));
    expect([playback.divergence, playback.position]).toEqual([planted, 150]);
  });

  test('plays and checks the input after the last tick, once', () => {
    const live = record();
    live.step();
    live.bus.emit(new Say({ what: 'bye' }));
    const { playback, bus, said } = play(live.recording.text());
    playback.step(bus);
    expect([said, playback.divergence]).toEqual([['bye'], undefined]);
    expect(play(live.recording.text().replace('bye', 'hi')).playback.divergence).toBe(2);
  });

  test('checks nothing without "check"', () => {
    const live = record();
    live.step();
    const toy = newToy(Math.random);
    const playback = new Playback(live.recording.text(), { codec: toy.options.codec });
    while (playback.step(toy.bus));
    expect([playback.position, playback.divergence]).toEqual([1, undefined]);
  });

  test('finishes a step whose handlers throw, then throws, and can go on', () => {
    const live = record();
    live.bus.emit(new Say({ what: 1 }));
    live.step();
    live.step();
    const { bus, options } = newToy();
    for (const type of [Say, Tick]) bus.once(type, () => JSON.parse('{'));
    const playback = new Playback(live.recording.text(), options);
    expect(() => playback.step(bus)).toThrow(AggregateError);
    expect([playback.step(bus), playback.step(bus)]).toEqual([true, false]);
    expect(playback.divergence).toBeUndefined();
  });

  test('names the line of an event whose entity is missing', () => {
    const live = record();
    live.bus.emit(new Push({ target: live.balls[1]!, force: 1 }));
    const toy = newToy();
    toy.balls.pop();
    expect(() => play(live.recording.text(), toy)).toThrow(/line 2 .* Push.target: no entity/);
  });

  test('refuses a step inside its own step', () => {
    const live = record();
    live.step();
    const { bus, options } = newToy();
    const playback = new Playback(live.recording.text(), options);
    bus.on(Tick, () => void playback.step(bus));
    expect(() => playback.step(bus)).toThrow('inside its own step');
  });
});

describe('what is outside the simulation', () => {
  class Key extends GameEvent('Key') {}

  test('a retain is one line, and so is an enqueue with its delivery', () => {
    const { bus, verbs } = record();
    const wind = new Wind({ speed: 1 });
    bus.retain(wind);
    bus.emit(wind);
    bus.enqueue(wind);
    bus.flush();
    bus.discard();
    expect(verbs()).toEqual(['retain', 'emit', 'enqueue', 'flush', 'discard']);
  });

  test('what handlers, timers and scripts do in a tick or a flush is not recorded', () => {
    const { bus, step, verbs, said } = record();
    const say = () => {
      bus.emit(new Say({ what: 1 }));
      bus.retain(new Say({ what: 2 }));
      bus.enqueue(new Say({ what: 3 }));
      bus.flush();
    };
    bus.once(Tick, () => (bus.discard(), say()));
    bus.once(Key, say);
    after(bus.bag(), 1, say);
    script(bus.bag(), function* () {
      yield* sleep(1);
      say();
      bus.enqueue(new Key());
    });
    step();
    expect([verbs(), said.length]).toEqual([['steps'], 11]);
  });

  test('what a cleanup, an observer or a new script emits between steps is recorded', () => {
    const { bus, recording } = record();
    const say = (what: string) => void bus.emit(new Say({ what }));
    const entity = new Entity(bus);
    entity.subscriptions.add(() => say('cleanup'));
    entity.destroy();
    bus.whileObserved(Key, () => say('observer'));
    bus.on(Key, () => {});
    script(bus.bag(), function* () {
      say('script');
      yield* sleep(1);
    });
    expect(play(recording.text()).said).toEqual(['cleanup', 'observer', 'script']);
  });

  test('so is what a handler of an unrecorded event does, as playback will not call it', () => {
    const { bus, step, recording, verbs } = record();
    bus.on(Key, () => {
      bus.emit(new Say({ what: 'jump' }));
      step();
    });
    bus.emit(new Key());
    bus.retain(new Key());
    expect(verbs()).toEqual(['emit', 'steps', 'emit', 'steps']);
    expect(play(recording.text()).playback.divergence).toBeUndefined();
  });

  test.each(['emit', 'enqueue', 'retain', 'by way of another'] as const)(
    'input from a handler of an unlisted event that was enqueued stops the recording: %s',
    async (how) => {
      class Click extends GameEvent('Click') {}
      const onError = vi.fn();
      const { bus, step, said, recording } = record({ onError });
      const verb = how === 'by way of another' ? 'emit' : how;
      bus.on(Click, () => bus.enqueue(new Key()));
      bus.on(Key, () => void bus[verb](new Say({ what: 'jump' })));
      bus.enqueue(verb === how ? new Key() : new Click());
      step();
      step();
      await Promise.resolve();
      expect([said, onError.mock.calls.length]).toEqual([['jump'], 1]);
      expect(play(recording.text()).playback).toMatchObject({
        divergence: undefined,
        incomplete: expect.stringContaining('Say came from a handler of Key'),
      });
    },
  );

  test('an unlisted event that was enqueued and makes no input does no harm', () => {
    const { bus, step, recording, verbs } = record();
    bus.on(Say, () => void bus.emit(new Wind({ speed: 1 })));
    bus.enqueue(new Key());
    bus.enqueue(new Say({ what: 1 }));
    step();
    expect([verbs(), recording.active]).toEqual([['enqueue', 'steps'], true]);
  });

  test('a replay to a view is neither recorded nor checked', () => {
    const { bus, step, recording, verbs } = record();
    bus.retain(new Moved({ ball: 9, x: 9 }));
    bus.retain(new Wind({ speed: 1 }));
    for (const type of [Wind, Moved]) bus.on(type, () => {}, { replay: true });
    step();
    expect(verbs()).toEqual(['retain', 'steps']);
    expect(play(recording.text()).playback.divergence).toBeUndefined();
  });

  test('an input that the codec lacks shows as a divergence at the next tick', () => {
    const { bus, step, recording } = record();
    bus.on(Key, () => void bus.emit(new Moved({ ball: 9, x: 9 })));
    step();
    bus.emit(new Key());
    step();
    expect(play(recording.text()).playback.divergence).toBe(2);
  });

  test('a recording begun in a handler leaves out the rest of that emit or flush', () => {
    const { bus, step, options } = newToy();
    let text = () => '';
    bus.once(Key, () => {
      text = startRecording(bus, options).text;
      bus.emit(new Say({ what: 'inside' }));
    });
    bus.enqueue(new Key());
    bus.enqueue(new Say({ what: 'flushed' }));
    bus.flush();
    bus.emit(new Say({ what: 'outside' }));
    step();
    const { said, playback } = play(text());
    expect([said, playback.divergence]).toEqual([['outside'], undefined]);
  });

  test.each(['tick', 'flush', 'input'])('one saved or ended in mid-%s plays true', (moment) => {
    const { bus, step, recording } = record();
    let text = '';
    const save = () => {
      text = recording.text();
      recording.dispose();
    };
    step();
    bus.enqueue(new Say({ what: 1 }));
    bus.enqueue(new Say({ what: 2 }));
    bus.once(moment === 'tick' ? Tick : Say, save, { priority: 1 });
    if (moment === 'input') bus.emit(new Say({ what: 0 }));
    step();
    step();
    expect([recording.text(), recording.active]).toEqual([text, false]);
    expect(play(text).playback).toMatchObject({
      ticks: moment === 'input' ? 1 : 2,
      divergence: undefined,
    });
  });
});

describe('events', () => {
  test('are recorded as their handlers first saw them', () => {
    const { bus, recording } = record();
    const say = new Say({ what: ['emitted'] });
    bus.once(Say, () => void (say.what = 'changed by a handler'));
    bus.emit(say);
    bus.enqueue(say);
    bus.enqueue(say);
    say.what = 'changed in the queue';
    bus.flush();
    say.what = 'changed later';
    expect(play(recording.text()).said).toEqual([
      ['emitted'],
      'changed in the queue',
      'changed in the queue',
    ]);
  });

  test('keep the id of an entity that dies while they are queued', () => {
    const { bus, balls, lines } = record();
    bus.enqueue(new Push({ target: balls[1]!, force: 1 }));
    balls.pop();
    bus.flush();
    expect(lines()[0]).toEqual(['enqueue', 'Push', { target: { $ref: 1 }, force: 1 }]);
  });

  test('reach the same entity, if its id changes while they are queued', () => {
    const [live, again] = [record(), newToy()];
    for (const { bus, balls } of [live, again]) bus.once(Tick, () => void balls.reverse());
    live.bus.enqueue(new Push({ target: live.balls[1]!, force: 5 }));
    live.step();
    expect(play(live.recording.text(), again).balls).toEqual(live.balls);
  });

  test('that can no longer be encoded when they are flushed stop the recording', () => {
    const { bus, step, recording } = record({ onError() {} });
    const say = new Say({ what: 1 });
    bus.enqueue(say);
    say.what = new Date();
    step();
    expect(play(recording.text()).playback).toMatchObject({
      divergence: undefined,
      incomplete: expect.stringContaining('Say.what: it is an instance of Date'),
    });
  });

  test('that were canceled before their delivery are left out', () => {
    class Jump extends GameEvent('Jump', CancelableEvent) {}
    const { bus, verbs } = record({ codec: new Codec({ events: [Jump, Tick] }) });
    const jump = new Jump();
    bus.on(Jump, () => jump.cancel());
    bus.emit(jump);
    bus.emit(jump);
    bus.retain(jump);
    const late = new Jump();
    bus.enqueue(late);
    late.cancel();
    bus.flush();
    expect(verbs()).toEqual(['emit', 'flush']);
  });

  test('of a listed subclass of Tick, and odd ticks, come back as they were', () => {
    const { bus, recording } = record();
    const ticks = [
      new Tick(0),
      new SlowTick(16),
      ...[-1, -0, NaN, 16].map((deltaMs) => new Tick(deltaMs)),
      Object.assign(new Tick(16), { frame: 3 }),
    ];
    for (const tick of ticks) {
      bus.emit(tick);
      if (tick instanceof SlowTick) bus.flush();
    }
    bus.enqueue(new Tick(5));
    bus.flush();
    const toy = newToy();
    const heard: Tick[] = [];
    toy.bus.on(Tick, (tick) => void heard.push(tick));
    const { playback } = play(recording.text(), toy);
    expect(heard).toStrictEqual([...ticks, new Tick(5)]);
    expect(playback).toMatchObject({ ticks: 7, divergence: undefined });
  });

  class FastTick extends GameEvent('FastTick', Tick) {}
  class Shout extends DataEvent('Shout', Say) {}
  class OtherTick extends DataEvent('Tick')<{ deltaMs: number }> {}

  test.each([
    [new Say({ what: { when: new Date() } }), 'Say.what.when: it is an instance of Date'],
    [new FastTick(1), 'FastTick: the codec does not list'],
    [new Shout({ what: 1 }), 'Shout: the codec does not list'],
    [new OtherTick({ deltaMs: 1 }), 'two copies'],
  ])('that cannot be recorded stop the recording, and not the game: %o', async (event, words) => {
    const onError = vi.fn();
    const { bus, step, recording } = record({ onError });
    const heard = vi.fn();
    step();
    bus.once(event.constructor, heard);
    bus.emit(event);
    step();
    await Promise.resolve();
    expect([heard.mock.calls.length, recording.active]).toEqual([1, false]);
    expect(onError.mock.calls.map(([error]) => error.message)).toEqual([
      expect.stringContaining(words),
    ]);
    expect(play(recording.text()).playback).toMatchObject({
      ticks: 1,
      divergence: undefined,
      incomplete: expect.stringContaining(words),
    });
  });
});
