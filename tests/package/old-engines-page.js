/** Calls each binding with objects of an old engine, and writes the errors into the page. */
import { EventBus, Tick } from 'knell';
import * as phaser from 'knell/phaser';
import * as pixi from 'knell/pixi';
import { useEvent, useRetained } from 'knell/react';
import * as three from 'knell/three';
import Phaser from 'phaser';
import { Container, Ticker } from 'pixi.js';
import { Mesh, PointLight } from 'three';

function errorOf(call) {
  try {
    call();
    return 'no error';
  } catch (error) {
    return error.message;
  }
}

function create() {
  const bus = new EventBus();
  const errors = {
    pixiContainer: errorOf(() => pixi.bagFor(new Container(), bus)),
    pixiTicker: errorOf(() => pixi.connectTicker(new Ticker(), bus)),
    phaserGame: errorOf(() => phaser.connectGame(this.game, bus)),
    phaserScene: errorOf(() => phaser.bagFor(this, bus)),
    phaserObject: errorOf(() => phaser.bagFor(this.add.container(), bus.bag())),
    threeMesh: errorOf(() => three.bagFor(new Mesh(), bus)),
    // In this version a light has a `dispose` method, which dispatches no event.
    threeLight: errorOf(() => three.bagFor(new PointLight(), bus)),
    useEvent: errorOf(() => useEvent(bus, Tick, () => {})),
    useRetained: errorOf(() => useRetained(bus, Tick)),
  };
  document.body.appendChild(document.createElement('output')).textContent = JSON.stringify(errors);
}

new Phaser.Game({ type: Phaser.HEADLESS, audio: { noAudio: true }, scene: { create } });
