/** Real engines on real frames, for `engines.test.ts`. */
import { Destroyed, EventBus, Tick } from 'knell';
import { bagFor, connectGame } from 'knell/phaser';
import { useEvent, useRetained } from 'knell/react';
import { bagFor as bagForObject3D } from 'knell/three';
import * as Phaser from 'phaser';
import { createElement, StrictMode, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Group, Mesh } from 'three';
import { failWith, Hit } from '../support/fixtures.js';

async function phaser() {
  const bus = new EventBus();
  const hud = bus.bag();
  const errors: unknown[] = [];
  globalThis.reportError = (error) => errors.push(error);
  let ticks = 0;
  const level = Object.assign(new Phaser.Scene('level'), {
    create() {
      const sprite = level.add.sprite(0, 0, '__WHITE');
      bagFor(sprite, bus).on(Tick, () => ticks++);
      bagFor(level, bus).once(Tick, failWith('oops'));
      hud.on(Hit, () => {}, { target: sprite });
    },
  });
  const game = new Phaser.Game({
    type: Phaser.CANVAS,
    banner: false,
    audio: { noAudio: true },
    scene: [level, new Phaser.Scene({ key: 'other', active: true })],
  });
  connectGame(game, bus);

  async function ticksInFrame(): Promise<number> {
    ticks = 0;
    await new Promise((resolve) => game.events.once('postrender', resolve));
    return ticks;
  }
  await ticksInFrame();
  const before = bus.listenerCount();
  const rounds: string[] = [];
  for (let round = 0; round < 10; round++) {
    let heard = '';
    for (const step of ['pause', 'resume', 'sleep', 'wake', 'pause', 'wake', 'restart'] as const) {
      level.scene[step]();
      heard += await ticksInFrame();
    }
    rounds.push(heard);
  }
  const after = bus.listenerCount();
  game.destroy(true);
  await new Promise((resolve) => game.events.once('destroy', resolve));
  return {
    version: Phaser.VERSION[0],
    rounds,
    errors,
    counts: [before, after, bus.listenerCount()],
  };
}

function three() {
  const [bus, mesh] = [new EventBus(), new Mesh()];
  const log: unknown[] = [];
  bagForObject3D(mesh, bus).onSelf(Hit, ({ amount }) => log.push(amount));
  bus.on(Destroyed, () => log.push('destroyed'), { target: mesh });
  for (const amount of [1, 2]) {
    new Group().add(mesh);
    bus.emit(new Hit(mesh, amount));
  }
  mesh.dispose();
  bus.emit(new Hit(mesh, 3));
  return { log, left: bus.listenerCount() };
}

function react() {
  const bus = new EventBus();
  const opening = [new Hit('a', 1)];
  function Stage() {
    useLayoutEffect(() => opening.splice(0).forEach((hit) => bus.retain(hit)), []);
    return null;
  }
  function Hud({ target }: { target: string }) {
    const [heard, setHeard] = useState('');
    useEvent(bus, Hit, ({ amount }) => setHeard((before) => before + target + amount), { target });
    const last = useRetained(bus, Hit, target)?.amount ?? '-';
    return createElement('p', null, `${heard} ${last}`, createElement(Stage));
  }
  const element = document.body.appendChild(document.createElement('div'));
  const root = createRoot(element);
  const show = (target: string) =>
    root.render(createElement(StrictMode, null, createElement(Hud, { target })));
  const texts = [
    () => show('a'),
    () => show('b'),
    () => [bus.retain(new Hit('a', 2)), bus.retain(new Hit('b', 3))],
    () => bus.release(Hit),
  ].map((step) => {
    flushSync(() => void step());
    return element.textContent;
  });
  root.unmount();
  return { texts, left: bus.listenerCount() };
}

const scenarios = { phaser, three, react };
export type Scenarios = typeof scenarios;
Object.assign(globalThis, { scenarios });
