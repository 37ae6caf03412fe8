// @vitest-environment happy-dom
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { audit } from 'knell/audit';
import { bagFor } from 'knell/pixi';
import { Application, Container, EventEmitter, Ticker } from 'pixi.js';
import { Scene } from 'three';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createApp, startPixi } from './pixi-game.js';
import { afterTest, repeat, startAudit, untilTestEnds } from './set-up.js';

function plantMistake({ stage, events }: ReturnType<typeof createApp>): void {
  const sprite = stage.addChild(new Container());
  events.on('score', () => {}, sprite);
  sprite.destroy();
  events.emit('score');
}

function spyOnWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return warn;
}

/** Makes the stack traces that are created during an action end with the given frame. */
function withCaller(frame: string, action: () => void): void {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = () => `wrapper@/audit.js:1:1\n${frame}`;
  try {
    action();
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

describe('findings', () => {
  test('each is printed once, with its count, its remedy and a stack that has its line', () => {
    const warn = spyOnWarnings();
    const app = createApp();
    const handle = audit(app);
    afterTest.push(handle.dispose);
    repeat(2, () => plantMistake(app));
    app.play(300);
    plantMistake(app);
    app.play(300);
    expect(warn).toHaveBeenCalledOnce();
    const [, text, origin] = warn.mock.calls[0] as [string, string, Error];
    expect(text).toMatch(
      /destroyed _?Container\.\n.*handle\.slow\.test\.ts, line \d+ \(2 so far\)\nCall /,
    );
    expect(origin.stack).toMatch(/^Error: It was started here\.\n {4}at plantMistake \(.*\)$/);
    expect(handle.findings[0]!.count).toBe(3);
  });

  test('a frame of Firefox is printed as Firefox writes it', () => {
    const warn = spyOnWarnings();
    const app = createApp();
    const handle = audit(app);
    withCaller('spawn@/game/enemy.js:7:3', () => plantMistake(app));
    handle.dispose();
    expect(handle.findings[0]!.site).toBe('/game/enemy.js:7:3');
    expect((warn.mock.calls[0]![2] as Error).stack).toBe('spawn@/game/enemy.js:7:3');
  });

  test.each([
    'at add (/game/node_modules/pixi.js/lib/index.mjs:7:3)',
    'at add (https://cdn.example/phaser.min.js:1:9)',
    'at Array.forEach (<anonymous>)',
  ])('a listener that was added %s is never reported', (frame) => {
    const game = startPixi();
    withCaller(frame, () => plantMistake(game));
    expect(game.audit.findings).toEqual([]);
  });

  test("a line in a bundle is the one in the source map, unless that is a library's", async () => {
    const sources = ['src/enemy.ts', 'node_modules/pixi.js/index.js'];
    const map = JSON.stringify({ version: 3, sources, names: [], mappings: 'ACAA;ADMA' });
    const script = `//# sourceMappingURL=data:application/json;base64,${btoa(map)}`;
    vi.stubGlobal(
      'fetch',
      async (url: URL) => new Response(url.protocol === 'data:' ? map : script),
    );
    onTestFinished(() => void vi.unstubAllGlobals());
    const game = startPixi();
    for (const line of [1, 2]) {
      withCaller(`at spawn (${location.origin}/bundle.js:${line}:1)`, () => plantMistake(game));
    }
    await vi.waitFor(() => expect(game.audit.findings).not.toEqual([]), 30_000);
    expect(game.audit.findings).toMatchObject([{ site: `${location.origin}/src/enemy.ts:7:1` }]);
  });

  test('onFinding receives each one in place of the console', () => {
    const warn = spyOnWarnings();
    const app = createApp();
    const onFinding = vi.fn();
    const handle = audit(app, { onFinding });
    repeat(2, () => plantMistake(app));
    handle.dispose();
    expect(onFinding.mock.calls).toEqual([[handle.findings[0]]]);
    expect(warn).not.toHaveBeenCalled();
  });

  test('an error in onFinding is reported, and the audit goes on', () => {
    const error = new Error('mistake');
    const reportError = vi.fn();
    vi.stubGlobal('reportError', reportError);
    onTestFinished(() => void vi.unstubAllGlobals());
    const app = createApp();
    const handle = audit(app, {
      onFinding() {
        throw error;
      },
    });
    plantMistake(app);
    handle.dispose();
    expect(reportError.mock.calls).toEqual([[error]]);
    expect(handle.findings).toHaveLength(1);
  });

  test('a line is still found after thousands of others', () => {
    const game = startPixi();
    repeat(2001, (line) =>
      withCaller(`at /game.js:${line}:1`, () => clearTimeout(setTimeout(() => {}))),
    );
    plantMistake(game);
    expect(game.audit.findings).toHaveLength(1);
  });

  test('two audits share them, and each ends by itself', () => {
    const game = startPixi();
    const others = [startAudit(game), startAudit(new Scene()), startAudit(new Scene())];
    game.audit.dispose();
    game.audit.dispose();
    plantMistake(game);
    expect(others[1]!.findings).toMatchObject([{ count: 1 }]);
    expect(game.audit.findings).toEqual([]);
    expect(game.audit.active).toBe(false);
  });

  test('what a bag listens to is no finding', () => {
    const { stage, events, play, audit } = startPixi();
    const bus = new EventBus();
    startAudit(bus);
    repeat(10, () => {
      const screen = stage.addChild(new Container());
      bagFor(screen, bus)
        .listen(window, 'resize', () => {})
        .listen(events, 'score', () => {});
      play(100);
      screen.removeFromParent();
      onTestFinished(() => screen.destroy());
    });
    expect(audit.findings).toEqual([]);
  });
});

test.each<[string, () => unknown, RegExp]>([
  ['no subject', () => audit(undefined as never), /a Pixi Application/],
  ['an application before init', () => audit(new Application()), /after init/],
  ['a wrong gsap', () => audit(createApp(), { gsap: {} as never }), /the gsap object/],
  ['an unknown option', () => audit(createApp(), { quiet: true } as never), /gsap, onFinding/],
])('%s is a TypeError, and nothing is wrapped', (_, call, message) => {
  const before = setTimeout;
  expect(call).toThrow(TypeError);
  expect(call).toThrow(message);
  expect(setTimeout).toBe(before);
});

describe('a game behaves the same', () => {
  /** Runs a program with no audit, with one, and with one that ends halfway. */
  function expectSameLog(program: (log: unknown[], halfway: () => void) => void): void {
    const [bare, audited, ended] = ['bare', 'audited', 'ended'].map((mode) => {
      const log: unknown[] = [];
      const handle = mode === 'bare' ? undefined : startAudit(createApp());
      program(log, () => mode === 'ended' && handle!.dispose());
      handle?.dispose();
      return log;
    });
    expect(bare).not.toEqual([]);
    expect(audited).toEqual(bare);
    expect(ended).toEqual(bare);
  }

  test("with an emitter's listeners", () => {
    expectSameLog((log, halfway) => {
      const emitter = new EventEmitter();
      const [a, b] = ['a', 'b'].map((name) => ({ name }));
      function listener(this: unknown, value: number): void {
        log.push([this === emitter ? 'emitter' : this, value]);
      }
      log.push(emitter.on('x', listener, a).once('x', listener, b).on('x', listener) === emitter);
      log.push(emitter.listeners('x').map((each) => each === listener));
      log.push(emitter.emit('x', 1), emitter.listenerCount('x'));
      emitter.on('x', listener, b).off('x', listener, a).emit('x', 2);
      halfway();
      emitter.removeListener('x', listener, b).emit('x', 3);
      log.push(emitter.off('x').emit('x', 4));
    });
  });

  test("with a ticker's callbacks", () => {
    expectSameLog((log, halfway) => {
      const ticker = new Ticker();
      function callback(this: unknown, { lastTime }: Ticker): void {
        log.push([this, lastTime]);
      }
      log.push(ticker.add(callback, 'a').add(callback, 'b', 5).addOnce(callback, 'c') === ticker);
      ticker.update(10);
      halfway();
      ticker.remove(callback, 'a').update(20);
      log.push(ticker.count);
    });
  });

  test("with the DOM's listeners", () => {
    expectSameLog((log, halfway) => {
      const canvas = document.createElement('canvas');
      const object = { handleEvent: (event: Event) => log.push(event.type) };
      function listener(this: unknown): void {
        log.push(this === canvas);
      }
      canvas.addEventListener('click', listener);
      canvas.addEventListener('click', object, false);
      canvas.addEventListener('click', listener);
      canvas.addEventListener('click', listener, true);
      canvas.addEventListener('click', () => log.push('once'), { once: true });
      new EventBus().bag().listen(canvas, 'click', () => log.push('bag'));
      canvas.addEventListener('keydown', null as never);
      canvas.click();
      halfway();
      canvas.removeEventListener('click', listener, { capture: true });
      canvas.click();
      canvas.removeEventListener('click', listener);
      canvas.removeEventListener('click', listener);
      canvas.click();
    });
  });

  test('with a listener that is older than the audit', () => {
    const listener = vi.fn();
    window.addEventListener('resize', listener, untilTestEnds());
    startPixi();
    window.addEventListener('resize', listener, untilTestEnds());
    window.dispatchEvent(new Event('resize'));
    expect(listener).toHaveBeenCalledOnce();
  });

  test('with a tween that takes no time', () => {
    expectSameLog((log) => {
      const target = { x: 0 };
      log.push(gsap.globalTimeline.to(target, { x: 1, duration: 0 }, 0) === gsap.globalTimeline);
      log.push(target.x);
    });
  });

  test('with timers', () => {
    expectSameLog((log, halfway) => {
      setTimeout((...values: unknown[]) => log.push(values), 10, 1, 2);
      clearTimeout(setTimeout(() => log.push('cleared'), 10));
      const id = setInterval(() => log.push('interval'), 8);
      vi.advanceTimersByTime(9);
      halfway();
      vi.advanceTimersByTime(9);
      clearInterval(id);
      vi.advanceTimersByTime(20);
    });
  });

  test('with a destroyed object', () => {
    class Enemy extends Container {
      health = 3;
    }
    expectSameLog((log, halfway) => {
      const [enemy, sealed] = [new Enemy(), new Enemy()];
      enemy.destroy();
      sealed.destroy();
      Object.seal(sealed);
      Object.defineProperty(enemy, 'armor', { value: 1, enumerable: true });
      vi.advanceTimersByTime(300);
      enemy.health--;
      enemy.alpha = 0.5;
      halfway();
      log.push(enemy instanceof Enemy, enemy.constructor, enemy.health, enemy.alpha);
      log.push(Object.keys(enemy), sealed.destroyed);
    });
  });
});

describe('dispose', () => {
  const descriptors = () =>
    [
      Container.prototype,
      EventEmitter.prototype,
      Ticker.prototype,
      HTMLCanvasElement.prototype,
      gsap,
      gsap.core.Timeline.prototype,
    ].map((holder) => Object.getOwnPropertyDescriptors(holder));
  const globals = () => [
    setTimeout,
    clearInterval,
    addEventListener,
    document.addEventListener,
    gsap.ticker.add,
  ];

  test('restores everything that the audit wrapped', () => {
    const [descriptorsBefore, globalsBefore] = [descriptors(), globals()];
    const { stage, play, audit } = startPixi();
    const sprite = stage.addChild(new Container());
    const tween = gsap.to(sprite, { alpha: 0 });
    sprite.destroy();
    play(300);
    audit.dispose();
    expect(descriptors()).toEqual(descriptorsBefore);
    expect(globals()).toEqual(globalsBefore);
    expect(Object.getPrototypeOf(sprite)).toBe(Container.prototype);
    expect(Object.hasOwn(tween, 'render')).toBe(false);
  });

  test('leaves a later wrapper of another library in place and working', () => {
    const { stage, audit } = startPixi();
    const [sprite, { to }] = [new Container(), gsap];
    const bag = bagFor(sprite, new EventBus());
    const wrapper = vi.spyOn(gsap, 'to');
    audit.dispose();
    expect(gsap.to(stage, { x: 1 }).targets()).toEqual([stage]);
    expect(wrapper).toHaveBeenCalledOnce();
    gsap.to = Object.getPrototypeOf(to);
    sprite.destroy();
    expect(bag.disposed).toBe(true);
  });
});
