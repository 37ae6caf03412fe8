/** A program that imports `knell/pixi`, and no other binding. */
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { connect } from 'knell/pixi';
import { after } from 'knell/time';
import { Application, Sprite } from 'pixi.js';

connect(new Application(), new EventBus(), { gsap, stepMs: 10 });
after(new Sprite(), 100, function () {
  this.anchor.set(0.5);
});
// @ts-expect-error -- A plain object is no host.
after({ x: 0 }, 100, () => {});
