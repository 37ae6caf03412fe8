/** A program that imports `knell/three`, and no other binding. */
import { gsap } from 'gsap';
import { EventBus } from 'knell';
import { connect } from 'knell/three';
import { after } from 'knell/time';
import { Mesh, Scene } from 'three';

connect(new Scene(), new EventBus(), { gsap, maxDeltaMs: 50 }).frame(16);
after(new Mesh(), 100, function () {
  this.geometry.dispose();
});
