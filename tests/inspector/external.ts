/** What the tools' tests give to `listen`, `own` and `waitFor`. */
import { EventEmitter } from 'node:events';

export class Button extends EventEmitter {
  destroyed = false;
}

export class Fade {
  done = false;
  stop() {
    this.done = true;
  }
  isDone() {
    return this.done;
  }
}

/** Returns the number of the line that calls it. */
export const thisLine = () => lineOf(new Error().stack!.split('\n')[2]);

export const lineOf = (site: string | undefined) => site && /\w+\.test\.ts:\d+/.exec(site)?.[0];
