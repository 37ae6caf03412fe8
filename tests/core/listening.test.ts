import { EventBus } from 'knell';
import { expect, test, vi } from 'vitest';
import { allThrownBy, failWith, Ping, recorder, thrownBy } from '../support/fixtures.js';

function withMusic() {
  const bus = new EventBus();
  const scene = bus.bag();
  const bag = scene.child();
  const { log, note } = recorder();
  const handle = bag.whileListening(() => (log.push('play'), note('pause')));
  return { bus, scene, bag, log, handle };
}

test('a sound stops when its scene is paused, and plays again on resume', () => {
  const { scene, bag, log } = withMusic();
  scene.disable();
  expect([log, bag.enabled, bag.listening]).toEqual([['play', 'pause'], true, false]);
  scene.enable();
  scene.enable();
  expect([log, bag.listening]).toEqual([['play', 'pause', 'play'], true]);
});

test.each<[string, (it: ReturnType<typeof withMusic>) => unknown]>([
  ['its handle', ({ handle }) => handle.dispose()],
  ["its scene's disposal", ({ scene }) => scene.dispose()],
  ['bag.clear', ({ bag }) => bag.clear()],
  ['bus.clear', ({ bus }) => bus.clear()],
])('%s stops it for good', (_, end) => {
  const it = withMusic();
  end(it);
  it.scene.disable();
  it.scene.enable();
  expect([it.log, it.handle.active]).toEqual([['play', 'pause'], false]);
});

test('it is no listener, and stops before the cleanups', () => {
  const { bus, bag, log } = withMusic();
  expect([bag.size, bus.listenerCount()]).toEqual([0, 0]);
  bag.add(() => log.push('cleanup')).dispose();
  expect([log, bag.size]).toEqual([['play', 'pause', 'cleanup'], 0]);
});

test('it waits in a paused bag, does nothing in a disposed one, and has the owner for this', () => {
  const bag = new EventBus().bag({});
  const start = vi.fn(() => start as () => void);
  bag.disable();
  bag.whileListening(start);
  expect(start).not.toHaveBeenCalled();
  bag.enable();
  bag.dispose();
  expect(bag.whileListening(start).active).toBe(false);
  expect(start.mock.contexts.map((self) => self === bag.owner)).toEqual([true, true]);
});

test('a HUD that was paused catches up from what is retained', () => {
  const bus = new EventBus();
  const hud = bus.bag();
  const shown: unknown[] = [];
  hud.whileListening(() => void shown.push(bus.retained(Ping)));
  hud.disable();
  bus.retain(new Ping());
  hud.enable();
  expect(shown).toEqual([undefined, expect.any(Ping)]);
});

test('start sees the whole tree awake, and may dispose its own bag', () => {
  const scene = new EventBus().bag();
  scene.disable();
  const [first, last] = [scene.child(), scene.child()];
  const { log, note } = recorder();
  first.whileListening(() => (log.push(last.listening), first.dispose(), note('stop')));
  scene.enable();
  expect(log).toEqual([true, 'stop']);
});

test('errors are thrown by the call that set them off, after all have run', () => {
  const { scene, bag, log } = withMusic();
  for (const error of ['a', 'b']) scene.whileListening(() => failWith(error));
  expect([allThrownBy(() => scene.disable()), log]).toEqual([
    ['a', 'b'],
    ['play', 'pause'],
  ]);
  scene.enable();
  const start = vi.fn(failWith('at once'));
  expect(thrownBy(() => bag.whileListening(start))).toBe('at once');
  bag.disable();
  bag.enable();
  expect(start).toHaveBeenCalledOnce();
});

test('20,000 that each subscribe as they start do not fill the stack', () => {
  const bus = new EventBus();
  const scene = bus.bag();
  scene.disable();
  for (let i = 0; i < 20_000; i++) scene.whileListening(() => bus.on(Ping, () => {}).dispose);
  scene.enable();
  expect(bus.listenerCount()).toBe(20_000);
});
