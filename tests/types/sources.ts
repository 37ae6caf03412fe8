/** The types of `listen`, `wait` and `waitFor` for real sources, under each supported TypeScript. */
import { EventEmitter as NodeEmitter } from 'node:events';
import type {
  Observable as BabylonObservable,
  EventState,
} from '@babylonjs/core/Misc/observable.js';
import { Button } from '@pixi/ui';
import { EventEmitter } from 'eventemitter3';
import { gsap } from 'gsap';
import { DataEvent, EventBus } from 'knell';
import { script, type Wait, wait, waitFor } from 'knell/time';
import type { Emitter } from 'mitt';
import type Phaser from 'phaser';
import {
  Container,
  type ContainerChild,
  type FederatedPointerEvent,
  type Sprite,
  Ticker,
} from 'pixi.js';
import { BehaviorSubject, Subject } from 'rxjs';
import {
  type AnimationAction,
  type AnimationMixer,
  type EventDispatcher,
  Object3D,
  type Object3DEventMap,
} from 'three';
import type { Signal } from 'typed-signals';

/** Unlike mutual assignability, this tells `any` from other types. */
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const same = <A, B>(_: Same<A, B>) => {};
/** `is<number>()(value, true)` compiles only if the value has exactly that type. */
const is =
  <Expected>() =>
  <Actual>(_value: Actual, _same: Same<Actual, Expected>) => {};

const bag = new EventBus().bag({ score: 0 });

interface Events {
  hit: [amount: number, by: string];
  said: [text: string];
  over: [];
  either: [value: number | string];
}
declare const emitter: EventEmitter<Events>;
declare const callbacks: EventEmitter<{ hit: (amount: number) => void; over: () => void }>;
declare const node: NodeEmitter<Events>;
declare const mitt: Emitter<{ hit: number; said: string }>;
declare const three: EventDispatcher<{ hit: { amount: number }; said: { text: string }; over: {} }>;
declare const mixer: AnimationMixer;
declare const scene: Phaser.Scene;
const container = new Container();

// A handler gets the types of a typed emitter's arguments.
bag.listen(emitter, 'hit', function (amount, by) {
  is<number>()(amount, true);
  is<string>()(by, true);
  is<number>()(this.score, true);
});
bag.listen(emitter, 'said', async (text) => is<string>()(text, true));
bag.listen(emitter, 'either', (value) => is<number | string>()(value, true));
bag.listen(emitter, 'hit', (amount: number, by) => is<string>()(by.repeat(amount) && by, true));
bag.listen(callbacks, 'hit', (amount) => is<number>()(amount, true));
bag.listen(node, 'hit', (amount, by) =>
  is<[number, string]>()([amount, by] as [typeof amount, typeof by], true),
);
bag.listen(mitt, 'hit', (amount) => is<number>()(amount, true));
bag.listen(mitt, 'said', (text) => is<string>()(text, true));
bag.listen(three, 'hit', ({ amount }) => is<number>()(amount, true));
bag.listen(three, 'over', ({ type }) => is<'over'>()(type, true));
bag.listen(mixer, 'finished', ({ action }) => is<AnimationAction>()(action, true));
bag.listen(container, 'childAdded', (child, _parent, index) => {
  is<ContainerChild>()(child, true);
  is<number>()(index, true);
});
bag.listen(container, 'destroyed', (destroyed) => is<Container>()(destroyed, true));
bag.listen(container, 'pointerdowncapture', (event) => is<FederatedPointerEvent>()(event, true));

// A wrong handler fits no overload.
// @ts-expect-error: the amount is a number
bag.listen(emitter, 'hit', (_amount: string) => {});
// @ts-expect-error: the second argument is a string
bag.listen(emitter, 'hit', (_amount: number, _by: number) => {});
// @ts-expect-error: the event has no argument
bag.listen(emitter, 'over', (_amount: number) => {});
// @ts-expect-error: the amount is a number
bag.listen(node, 'hit', (_amount: string) => {});
// @ts-expect-error: the amount is a number
bag.listen(mitt, 'hit', (_amount: string) => {});
// @ts-expect-error: the amount is a number
bag.listen(three, 'hit', (_event: { amount: string }) => {});
// @ts-expect-error: it is a keyboard event
bag.listen(window, 'keydown', (_event: MouseEvent) => {});
// @ts-expect-error: it is a pointer event
bag.listen(container, 'pointerdown', (_event: KeyboardEvent) => {});
// @ts-expect-error: the child is a container
bag.listen(container, 'childAdded', (_child: string) => {});
// @ts-expect-error: a handler that needs another this
bag.listen(emitter, 'over', function (this: Date) {});

// What the source does not declare is left to the annotation, which may also be narrower.
bag.listen(container, 'custom', (amount: number) => amount);
bag.listen(container, 'custom', (amount) => is<unknown>()(amount, true));
bag.listen(container, 'childAdded', (child: Sprite) => child.texture);
bag.listen(new EventEmitter(), 'hit', (amount) => is<unknown>()(amount, true));
bag.listen(new NodeEmitter(), 'hit', (amount: number) => amount);
bag.listen(emitter, 'undeclared', (amount: number) => amount);
bag.listen(mitt, '*', (type: string, _value: unknown) => type);
bag.listen(new Object3D(), 'undeclared', (event: { amount: number }) => event.amount);
bag.listen(document.body, 'input', (event: InputEvent) => event.data);
bag.listen(document.body, 'click', (event: Event) => event.type);
bag.listen(process.stdin, 'data', (chunk: Buffer) => chunk.length);
bag.listen<[number]>(scene.events, 'update', (time) => is<number>()(time, true));
bag.listen<'keydown', Window>(window, 'keydown', (event) => event.key);
bag.listen(JSON.parse('{}'), 'hit', (amount: number) => amount);

export function generic<
  Key extends keyof WindowEventMap,
  Source extends EventEmitter<Events>,
  Value,
>(
  key: Key,
  handler: (event: WindowEventMap[Key]) => void,
  source: Source,
  values: EventEmitter<{ changed: [Value]; over: [] }>,
  mittValues: Emitter<{ changed: Value }>,
  subject: Subject<Value>,
  name: string,
  either: HTMLElement | Window,
): void {
  bag.listen(window, key, handler);
  bag.listen(source, 'hit', (amount: number) => amount);
  bag.listen(values, 'changed', (value: Value) => value);
  bag.listen(values, 'over', () => {});
  bag.listen(mittValues, 'changed', (value: Value) => value);
  bag.listen(subject, (value: Value) => value);
  bag.listen(emitter, name, (amount: number) => amount);
  bag.listen(either, 'keydown', (event: KeyboardEvent) => event.key);
  for (const each of ['hit', 'said'] as const)
    bag.listen(emitter, each, (value: number | string) => value);
}

// Inside a subclass, the source's type is the polymorphic `this`.
export class Health extends EventEmitter<Events> {
  begin(): void {
    bag.listen(this, 'hit', (amount) => is<number>()(amount, true));
    new EventBus().bag(this).listen(this, 'hit', this.onHit);
    // @ts-expect-error: the text is a string
    new EventBus().bag(this).listen(this, 'said', this.onHit);
  }

  onHit(_amount: number): void {}
}

export class List<Item extends Container> extends Container<Item> {
  async begin(): Promise<void> {
    bag.listen(this, 'childAdded', (child: Item) => child);
    bag.listen(this, 'added', (parent: Container) => parent);
    bag.listen(this, 'custom', (item: Item) => item);
    bag.listen(this, 'pointerdown', (event) => is<FederatedPointerEvent>()(event, true));
  }
}

export class Piece extends Container {
  async begin(): Promise<void> {
    bag.listen(this, 'childRemoved', (child) => is<ContainerChild>()(child, true));
    bag.listen(this, 'pointerdown', (event: FederatedPointerEvent) => event);
    // @ts-expect-error: it is a pointer event
    bag.listen(this, 'pointerdown', (_event: KeyboardEvent) => {});
    is<ContainerChild>()(await wait(bag, this, 'childAdded'), true);
  }
}

export class Ship extends Object3D {
  begin(): void {
    bag.listen(this, 'childadded', ({ child }) => is<Object3D>()(child, true));
    bag.listen(this, 'removed', (event: { type: string }) => event.type);
    // @ts-expect-error: the child is an object
    bag.listen(this, 'childadded', (_event: { child: string }) => {});
  }
}

export class Part<Map extends Object3DEventMap> extends Object3D<Map> {
  begin(): void {
    bag.listen(this, 'added', () => {});
    bag.listen(this, 'removed', (event: { type: string }) => event.type);
    bag.listen<[{ type: string }]>(this, 'removed', (event) => event.type);
  }
}

export function listenToAnyMap<Lists extends { hit: [number] }, Values extends { hit: number }>(
  emitter: EventEmitter<Lists>,
  mitt: Emitter<Values>,
): void {
  bag.listen(emitter, 'hit', (amount: number) => amount);
  bag.listen(mitt, 'hit', (amount: number) => amount);
}

export class Server extends NodeEmitter<Events> {
  begin(): void {
    bag.listen(this, 'hit', (amount: number) => amount);
  }
}

export class Score extends BehaviorSubject<number> {
  begin(): void {
    bag.listen(this, (score) => is<number>()(score, true));
  }
}

// Signals and observables.
declare const signal: Signal<(amount: number, by: string) => void>;
declare const observable: BabylonObservable<number>;
declare const store: { subscribe(listener: (state: { lives: number }) => void): () => void };
const subject = new Subject<string>();

bag.listen(signal, (_amount, by) => is<string>()(by, true), { once: true });
bag.listen(new Button(container).onPress, (button) => is<Button | undefined>()(button, true));
bag.listen(observable, (amount, state) => {
  is<number>()(amount, true);
  is<EventState>()(state, true);
});
bag.listen(subject, async (text) => is<string>()(text, true));
bag.listen(store, ({ lives }) => is<number>()(lives, true));
bag.listen(new Ticker(), (ticker) => is<Ticker>()(ticker, true));
bag.unlisten(signal, (amount: number) => amount);
bag.add(signal.connect(() => {})).add(subject.subscribe(() => {}));

// @ts-expect-error: the amount is a number
bag.listen(signal, (_amount: string) => {});
// @ts-expect-error: the amount is a number
bag.listen(observable, (_amount: string) => {});
// @ts-expect-error: the text is a string
bag.listen(subject, (_text: number) => {});
// @ts-expect-error: a signal has no capture phase
bag.listen(signal, () => {}, { capture: true });
// @ts-expect-error: it has add and remove, but it is an emitter, and the name is missing
bag.listen(new Object3D(), () => {});
// @ts-expect-error: it has add and remove, but it is an emitter, and the name is missing
bag.listen(scene.add.group(), () => {});

// Each form of `wait` has its own result.
class Died extends DataEvent('Died')<{ killer: string }> {}

export async function waits(): Promise<void> {
  same<ReturnType<typeof waitForTime>, Promise<void>>(true);
  is<Died>()(await wait(bag, Died, { filter: ({ killer }) => killer }), true);
  is<boolean>()(await wait(bag, gsap.to({}, {})), true);
  is<boolean>()(await wait(bag, gsap.timeline()), true);
  is<number>()(await wait(bag, Promise.resolve(7)), true);
  is<Promise<void>>()(
    wait(bag, () => true),
    true,
  );
  is<KeyboardEvent>()(await wait(bag, window, 'keydown', { filter: ({ key }) => key }), true);
  is<number>()(await wait(bag, emitter, 'hit', { filter: (amount) => amount > 1 }), true);
  is<undefined>()(await wait(bag, emitter, 'over'), true);
  is<string>()(await wait(bag, node, 'said'), true);
  is<number>()(await wait(bag, mitt, 'hit'), true);
  is<number>()((await wait(bag, three, 'hit')).amount, true);
  is<unknown>()(await wait(bag, scene.events, 'wake'), true);
  is<number>()(await wait<number>(bag, scene.events, 'update'), true);
  is<number>()(await wait(bag, scene.events, 'update', { filter: (time: number) => time }), true);
  is<number>()(await wait(bag, signal, { filter: (amount) => amount > 1 }), true);
  is<number>()(await wait(bag, observable), true);
  is<string>()(await wait(bag, subject), true);
  // @ts-expect-error: the amount is a number
  await wait(bag, emitter, 'hit', { filter: (amount: string) => amount });
  // @ts-expect-error: the name is missing
  await wait(bag, emitter);
}
const waitForTime = () => wait(bag, 300);

script(bag, async ({ wait: waitInScript }) => {
  is<Promise<void>>()(waitInScript(300), true);
  is<Died>()(await waitInScript(Died), true);
  is<boolean>()(await waitInScript(gsap.to({}, {})), true);
  is<number>()(await waitInScript(Promise.resolve(7)), true);
  is<KeyboardEvent>()(await waitInScript(window, 'keydown'), true);
  is<number>()(await waitInScript(emitter, 'hit'), true);
  is<string>()(await waitInScript(subject), true);
  is<Promise<void>>()(
    waitInScript(() => true),
    true,
  );
});

export function* generatorWaits(): Wait {
  is<number>()(yield* waitFor(emitter, 'hit'), true);
  is<string>()(yield* waitFor(mitt, 'said', { filter: (text) => text.length }), true);
  is<number>()(yield* waitFor(observable), true);
  const inferred: Wait<Phaser.Input.Pointer> = waitFor(scene.input, 'pointerdown');
  yield* inferred;
  is<KeyboardEvent>()(yield* waitFor<'keydown', Window>(window, 'keydown'), true);
  yield* waitFor<Sprite>(container, 'childAdded');
}
