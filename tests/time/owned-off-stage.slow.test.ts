// @vitest-environment happy-dom
import { captureTimers } from '../support/playables/virtual-clock.js';
import { gsap } from 'gsap';
import { Howler } from 'howler';
import { EventBus, Tick } from 'knell';
import { defineEngine } from 'knell/extend';
import { own } from 'knell/time';
import { describe, expect, onTestFinished, test } from 'vitest';
import { advanceGsap } from '../support/gsap-clock.js';
import { collectGarbage } from '../support/memory.js';
import { createFakeRig } from '../support/playables/fake-browser.js';
import { advanceAudio, installRig, loadHowl } from '../support/playables/media-kinds.js';
import { createAnimatedSprite, runFrames, TWEEN_KINDS } from '../support/playables/tween-kinds.js';
import { outcomeOf } from '../support/tween-contract.js';

interface Actor {
  parent?: Actor | undefined;
  active: boolean;
}

const engine = defineEngine<Actor>({
  isObject: (value) => 'active' in value,
  watch() {},
  isDestroyed: () => false,
  parentOf: (actor) => actor.parent,
  isActive: (actor) => actor.active,
});

function connect() {
  const [bus, root] = [new EventBus(), { active: true }];
  const loop = engine.connect(root, bus);
  onTestFinished(() => loop.dispose());
  function addActor() {
    const actor: Actor = { parent: root, active: true };
    /** Changes the actor, and waits until Knell has parked or restored what it owns. */
    async function change(changes: Partial<Actor>) {
      engine.update(Object.assign(actor, changes));
      await Promise.resolve();
    }
    return {
      actor,
      bag: engine.bagFor(actor, bus),
      change,
      leave: () => change({ parent: undefined }),
      comeBack: () => change({ parent: root }),
    };
  }
  return { bus, addActor, tick: () => bus.emit(new Tick(0)) };
}

const KINDS = TWEEN_KINDS.map((kind) => [kind.name, kind] as const);

describe.each(KINDS)('%s', (_, kind) => {
  async function startOwned(isEndless: boolean) {
    const library = await kind.setUp();
    const actor = connect().addActor();
    const playable = await library.start({ isEndless, onComplete() {} });
    own(actor.bag, playable.thing as { stop(): void });
    await library.advance(200);
    return { ...actor, ...playable, library };
  }

  test('pauses while its owner is off stage, if it is endless', async () => {
    const { library, leave, comeBack, position, bag } = await startOwned(true);
    await leave();
    await library.advance(500);
    await comeBack();
    await library.advance(200);
    expect(Math.abs(position() - 400)).toBeLessThan(21);
    bag.dispose();
  });

  test('stops when its owner leaves, if it is finite', async () => {
    const { library, leave, comeBack, position } = await startOwned(false);
    await leave();
    await comeBack();
    await library.advance(200);
    expect(Math.abs(position() - 200)).toBeLessThan(21);
  });
});

const rig = createFakeRig();
installRig(rig);

async function loopingHowl() {
  const releaseTimers = captureTimers();
  const howl = (await loadHowl()).loop(true);
  howl.play();
  releaseTimers();
  onTestFinished(() => void Howler.stop());
  return howl;
}

test('no endless thing keeps an off-stage owner or its own target alive', async () => {
  const { addActor, tick } = connect();
  const refs = new Map<string, WeakRef<object>>();
  const libraries = await Promise.all(TWEEN_KINDS.map(async (kind) => kind.setUp()));
  async function ownAndLeave(name: string, { thing, target }: { thing: object; target?: object }) {
    const { actor, bag, leave } = addActor();
    own(bag, thing as { stop(): void });
    await leave();
    refs.set(`the owner of ${name}`, new WeakRef(actor));
    if (target) refs.set(`the target of ${name}`, new WeakRef(target));
  }
  async function startEndless(index: number) {
    const playable = await libraries[index]!.start({ isEndless: true, onComplete() {} });
    await libraries[index]!.advance(20);
    await ownAndLeave(TWEEN_KINDS[index]!.name, playable);
  }
  for (const index of libraries.keys()) await startEndless(index);
  await ownAndLeave('a Howl', { thing: await loopingHowl() });
  await runFrames(20);
  tick();
  await collectGarbage();
  expect([...refs].filter(([, ref]) => ref.deref()).map(([name]) => name)).toEqual([]);
  expect(libraries).toHaveLength(TWEEN_KINDS.length);
});

test('an off-stage owner pauses a shared sound, until another bag owns it', async () => {
  const { bus, addActor } = connect();
  const { bag, leave } = addActor();
  const howl = own(bus.bag(), own(bag, await loopingHowl()));
  await leave();
  await advanceAudio(rig, 20);
  expect(howl.playing()).toBe(false);
  own(bus.bag(), howl);
  expect(howl.playing()).toBe(true);
});

describe('an AnimatedSprite that is not endless', () => {
  test("is still owned in its owner's next life", async () => {
    const { bag, leave, comeBack } = connect().addActor();
    const sprite = own(bag, createAnimatedSprite());
    await leave();
    expect(sprite.playing).toBe(false);
    await comeBack();
    await leave();
    await comeBack();
    sprite.play();
    bag.dispose();
    expect(sprite.playing).toBe(false);
  });

  test.each([{ parent: undefined }, { active: false }])(
    'plays if it is started after its owner has left by %j',
    async (leaving) => {
      const { addActor, tick } = connect();
      const { bag, change } = addActor();
      const sprite = own(bag, createAnimatedSprite());
      await change(leaving);
      sprite.play();
      tick();
      await runFrames(200);
      expect(sprite.currentFrame).toBeGreaterThan(15);
      sprite.destroy();
    },
  );
});

describe('an endless GSAP tween whose owner is off stage', () => {
  async function offStage(prepare = (_: gsap.core.Tween) => {}) {
    const world = connect();
    const [actor, target] = [world.addActor(), { x: 0 }];
    const tween = own(actor.bag, gsap.to(target, { x: 1000, duration: 1, repeat: -1 }));
    prepare(tween);
    await actor.leave();
    return { ...world, ...actor, target, tween };
  }

  test('stays killed if the user kills it', async () => {
    const { tween, comeBack, target } = await offStage();
    void tween.kill();
    await comeBack();
    advanceGsap(100);
    expect(target.x).toBe(0);
  });

  test('is stopped when the owner ends', async () => {
    const { tween, bag } = await offStage();
    bag.dispose();
    expect(tween).toHaveProperty('parent', null);
  });

  test('plays for a script that waits for it', async () => {
    const { tween, bus, target } = await offStage();
    const outcomes = outcomeOf(bus.bag(), tween);
    advanceGsap(100);
    expect(target.x).toBeCloseTo(100);
    expect(outcomes).toEqual([]);
  });

  test('stays in its timeline', async () => {
    const timeline = gsap.timeline();
    const { tween, comeBack } = await offStage((child) => void timeline.add(child));
    expect(timeline.getChildren()).toHaveLength(1);
    await comeBack();
    expect(tween.paused()).toBe(false);
  });
});
