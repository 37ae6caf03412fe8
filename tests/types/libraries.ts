/** Compiled against the built package and the real libraries by each supported TypeScript. */
import { EventEmitter } from 'node:events';
import { gsap } from 'gsap';
import { DataEvent, Entity, EventBus } from 'knell';
import { bagFor as phaserBagFor } from 'knell/phaser';
import { bagFor as pixiBagFor } from 'knell/pixi';
import { all, own, race, script, sleep, type Wait, waitFor } from 'knell/time';
import Phaser from 'phaser';
import { Container, type FederatedPointerEvent, type FederatedWheelEvent } from 'pixi.js';
import { EventDispatcher } from 'three';
import { Tween } from 'three/examples/jsm/libs/tween.module.js';

/** Unlike mutual assignability, this tells `any` from other types. */
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(_: Same<A, B>) => {};

declare const scene: Phaser.Scene;
const bus = new EventBus();
const bag = bus.bag({ score: 0 });
const canvas = document.createElement('canvas');

bag.listen(window, 'keydown', function (event) {
  same<typeof event, KeyboardEvent>(true);
  same<typeof this.score, number>(true);
});
bag.listen(canvas, 'pointerdown', (event) => same<typeof event, PointerEvent>(true), {
  capture: true,
  passive: true,
  once: true,
});
bag.listen(document, 'visibilitychange', async (event) => same<typeof event, Event>(true));
bag.listen(window, 'custom', (event: CustomEvent<number>) => event.detail);
bag.listen(new Container(), 'pointertap', (event) =>
  same<typeof event, FederatedPointerEvent>(true),
);
bag.listen(new Container(), 'wheel', (event) => same<typeof event, FederatedWheelEvent>(true));
bag.listen(new Container(), 'childAdded', (child: Container, _parent: Container) => child.x);
bag.listen(
  scene.input,
  'pointerdown',
  (pointer: Phaser.Input.Pointer, _over: unknown[]) => pointer.x,
);
bag.listen(scene.events, 'update', (time) => same<typeof time, unknown>(true));
bag.listen(new EventEmitter(), Symbol('data'), (text: string) => text.length);
bag.listen(
  new EventDispatcher<{ moved: object }>(),
  'moved',
  (event: { type: string }) => event.type,
);
same<ReturnType<typeof bag.unlisten>, boolean>(true);
bag.unlisten(window, 'keydown', (event: KeyboardEvent) => event.key);

// @ts-expect-error: a keyboard event has no such field
bag.listen(window, 'keydown', (event) => event.clientX);
// @ts-expect-error: not an emitter
bag.listen({}, 'click', () => {});
// @ts-expect-error: a handler that needs another this
bag.listen(window, 'keydown', function (this: Date) {});
// @ts-expect-error: an option of subscriptions
bag.listen(window, 'keydown', () => {}, { priority: 1 });

export class Button extends Container {
  begin(): void {
    const buttonBag = pixiBagFor(this, bus)
      .listen(this, 'pointerdown', (event) => event.global.x.toFixed())
      .listen(this, 'pointerup', this.onUp)
      .listen(this, 'pointerover', function () {
        this.alpha = 1;
      });
    // @ts-expect-error: a pointer event has no such field
    buttonBag.listen(this, 'pointerdown', (event) => event.code);
    script(buttonBag, function* () {
      this.x = (yield* waitFor(this, 'pointertap')).global.x;
    });
  }

  onUp(_event: FederatedPointerEvent): void {}
}

export class Dial extends HTMLElement {
  connectedCallback(): void {
    bus.bag(this).listen(this, 'wheel', (event) => event.deltaY.toFixed());
  }
}

class Hit extends DataEvent('Hit')<{ target: Phaser.GameObjects.Sprite }> {}

export class Slime extends Phaser.GameObjects.Sprite {
  begin(): void {
    const slimeBag = phaserBagFor(this, bus)
      .onSelf(Hit, this.onHit)
      .listen(this.scene.scale, 'resize', this.layout)
      .listen(this, 'pointerdown', (pointer: Phaser.Input.Pointer) => pointer.x);
    own(slimeBag, this.scene.tweens.add({ targets: this, scaleY: 0.8, yoyo: true, repeat: -1 }));
  }

  layout(_size: Phaser.Structs.Size): void {}

  onHit(): void {
    script(phaserBagFor(this, bus).renew('state'), function* () {
      yield* waitFor(this.play('hurt'), 'animationcomplete');
      yield* waitFor(this.scene.tweens.add({ targets: this, alpha: 0, duration: 300 }));
      this.destroy();
    });
  }
}

const tweens = {
  phaser: own(bag, scene.tweens.add({ targets: {} })),
  chain: own(bag, scene.tweens.chain({ tweens: [] })),
  sound: own(bag, scene.sound.add('music')),
  gsap: own(new Entity(bus), gsap.to({}, {})),
  timeline: own(bag, gsap.timeline()),
  animation: own(bag, canvas.animate([])),
  tweenJs: own(bag, new Tween({ x: 0 })),
  custom: own(bag, { stop() {}, isDone: () => true, volume: 1 }),
};
same<typeof tweens.phaser, Phaser.Tweens.Tween>(true);
same<typeof tweens.chain, Phaser.Tweens.TweenChain>(true);
same<typeof tweens.gsap, gsap.core.Tween>(true);
same<typeof tweens.timeline, gsap.core.Timeline>(true);
same<typeof tweens.animation, Animation>(true);
same<typeof tweens.tweenJs, Tween<{ x: number }>>(true);
same<typeof tweens.custom.volume, number>(true);

// @ts-expect-error: a promise cannot be stopped
void own(bag, Promise.resolve());
own(bag, scene.time.addEvent({ delay: 1 }));
// @ts-expect-error: a bus is no bag
own(bus, tweens.phaser);

export class Fader extends Entity {
  async fade(): Promise<void> {
    await own(this, gsap.to(this, { alpha: 0 }));
  }
}

export function* waits(stoppablePromise: Promise<string> & { stop(): void }): Wait {
  const completed = yield* all([
    waitFor(tweens.phaser),
    waitFor(tweens.chain),
    waitFor(tweens.gsap),
    waitFor(tweens.timeline),
    waitFor(tweens.animation),
    waitFor(tweens.custom),
  ]);
  same<typeof completed, [boolean, boolean, boolean, boolean, boolean, boolean]>(true);
  const values = yield* all([
    waitFor(Promise.resolve(7)),
    waitFor(stoppablePromise),
    waitFor(window, 'keydown'),
    waitFor(new Container(), 'pointertap'),
    waitFor(scene.events, 'wake'),
    waitFor<Phaser.Input.Pointer>(scene.input, 'pointerdown'),
  ]);
  type Values = [
    number,
    string,
    KeyboardEvent,
    FederatedPointerEvent,
    unknown,
    Phaser.Input.Pointer,
  ];
  same<typeof values, Values>(true);
  const first = yield* race([waitFor(canvas, 'wheel'), sleep(1)]);
  same<typeof first, WheelEvent | undefined>(true);
}

// @ts-expect-error: it has no isDone()
waitFor({ stop() {} });
// @ts-expect-error: a sprite has stop(), but the name of the event is missing
waitFor(scene.add.sprite(0, 0, 'slime'));
// @ts-expect-error: not an emitter
waitFor({}, 'click');
