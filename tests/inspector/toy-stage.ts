import { readFileSync } from 'node:fs';
import type { FollowAdapter } from 'knell/extend';
import { connected as connectedStage, Thing } from '../bindings/extend-toy.js';

class Actor extends Thing {
  onEvent() {}
}
export class Screen extends Actor {}
class Bullet extends Actor {}

/** A connected bus, with a bullet in a screen on its stage. */
export function connected() {
  const { bus, stage } = connectedStage();
  const screen = new Screen(stage);
  return { bus, stage, screen, bullet: new Bullet(screen) };
}

/** A tween that is its own adapter. It runs until `done` is set. */
export class ToyTween implements FollowAdapter<Thing> {
  readonly name = 'toy tween';
  done = false;
  endless = false;
  isDone = () => this.done;
  isEndless = () => this.endless;
  setRate() {}
  dropTarget() {}
  stop() {}
}

/** Returns the source text of the line that a site names. */
export function lineAt(site: string | undefined): string {
  const [, file, line] = /(\/[^\s:()]+):(\d+):\d+\)?$/.exec(site!)!;
  return readFileSync(file!, 'utf8').split('\n')[Number(line) - 1]!.trim();
}
