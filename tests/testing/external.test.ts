import { Entity, EventBus, Tick } from 'knell';
import { advance, assertNoLeaks, spy } from 'knell/testing';
import { after, own, script, sleep, waitFor } from 'knell/time';
import { expect, test } from 'vitest';
import { Button, Fade, lineOf, thisLine } from '../inspector/external.js';
import { nextTask, Ping, thrownBy } from '../support/fixtures.js';

class Hud extends Entity {
  layout() {}
}

function setUp() {
  const bus = new EventBus();
  return { bus, hud: new Hud(bus), button: new Button() };
}

/** Returns the lines of the error after its heading, with each site cut to a file and a line. */
const leftBy = (bus: EventBus, action: () => unknown) =>
  (thrownBy(() => assertNoLeaks(bus, action)) as Error).message
    .split('\n')
    .slice(1)
    .map((line) => lineOf(line) ?? line.trim());

test('assertNoLeaks lists listeners and tweens with their owner, name and line', () => {
  const { bus, hud, button } = setUp();
  let lines: unknown[] = [];
  function* intro() {
    yield* sleep(0);
    yield* waitFor(button, 'click');
  }
  const left = leftBy(bus, () => {
    lines = [
      script(hud, intro) && thisLine(),
      hud.subscriptions.listen(button, Symbol('resize'), hud.layout) && thisLine(),
      own(hud, new Fade()) && thisLine(),
      own(bus.bag(), new Fade()) && thisLine(),
    ];
    advance(bus, 0);
  });
  expect(left).toEqual([
    '1 × script: Hud.intro',
    lines[0],
    '1 × listener for "Symbol(resize)" on Button: Hud.layout',
    lines[1],
    '1 × tween (Fade): Hud',
    lines[2],
    '1 × tween (Fade): (no owner)',
    lines[3],
    '1 × listener for "click" on Button: Hud.intro',
    lines[0],
  ]);
});

test('an older script that reaches a waitFor is not a leak', () => {
  const { bus, hud, button } = setUp();
  script(hud, function* () {
    yield* sleep(0);
    yield* waitFor(button, 'click');
  });
  assertNoLeaks(bus, () => advance(bus, 0));
  expect(button.listenerCount('click')).toBe(1);
});

test('what a renewed bag replaces is not a leak, but a listener for another event is', () => {
  const { bus, hud, button } = setUp();
  const enter = (name: string) => {
    const state = hud.subscriptions.renew('state').listen(button, name, hud.layout);
    after(state, 100, hud.layout);
    own(state, new Fade());
  };
  enter('click');
  assertNoLeaks(bus, () => [enter('click'), enter('click')]);
  expect(leftBy(bus, () => enter('hover'))).toEqual([
    '1 × listener for "hover" on Button: Hud.layout',
    expect.any(String),
  ]);
});

test('advance applies time scales, and makes a bag forget a finished tween', () => {
  const { bus, hud } = setUp();
  const ticks = spy(bus, Tick);
  hud.subscriptions.timeScale = 0.5;
  assertNoLeaks(bus, () => {
    const fade = own(hud, new Fade());
    const timer = after(hud, 100, () => fade.stop());
    advance(bus, 190, { stepMs: 10 });
    expect([timer.remainingMs, fade.done]).toEqual([5, false]);
    advance(bus, 20, { stepMs: 10 });
  });
  expect(ticks.events).toEqual(Array(21).fill(new Tick(10)));
});

test('assertNoLeaks can await emitAsync, and sees what a handler subscribes after an await', async () => {
  const { bus, hud, button } = setUp();
  hud.subscriptions.on(Ping, async () => {
    await nextTask();
    hud.subscriptions.listen(button, 'click', hud.layout);
  });
  const emit = () => assertNoLeaks(bus, () => bus.emitAsync(new Ping()));
  await expect(emit()).rejects.toThrow('1 × listener for "click" on Button: Hud.layout');
  await expect(emit()).resolves.toBe(true);
});
