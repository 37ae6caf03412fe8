import { Entity } from 'knell';
import { openBridge } from 'knell/bridge';
import { byId, show } from '../ui/page.js';
import { clockAt } from '../ui/words.js';
import { CheckAdvanced, checkCodec, CheckEnded, CheckReport } from './check-events.js';
import type { SavedBattle } from './saved-battle.js';

function report(state: 'checking' | 'same' | 'trouble', text: string): void {
  byId('verdict').className = state;
  show('verdict', text);
}

/** Has a worker check a saved battle, and shows how that goes. The worker ends with it. */
export class Check extends Entity {
  readonly #ticks: number;

  constructor(scene: Entity, { file, ticks }: SavedBattle) {
    super(scene);
    this.#ticks = ticks;
    report('checking', 'Checking: 0%');
    const worker = new Worker(new URL('./check-worker.ts', import.meta.url), { type: 'module' });
    const onError = ({ message }: { message?: string }): void => {
      report('trouble', `It could not be checked. ${message ?? 'The worker did not load.'}`);
    };
    const { signal } = this.subscriptions
      .on(CheckAdvanced, this.onAdvanced)
      .on(CheckEnded, this.onEnded)
      .add(openBridge(this.bus, worker, { codec: checkCodec, receive: [CheckReport], onError }))
      .add(() => worker.terminate());
    worker.addEventListener('error', onError, { signal });
    worker.postMessage({ file });
  }

  private onAdvanced({ position }: CheckAdvanced): void {
    report('checking', `Checking: ${Math.floor((100 * position) / this.#ticks)}%`);
  }

  private onEnded({ divergence: tick }: CheckEnded): void {
    if (tick === undefined) {
      report('same', `Checked: no difference in ${this.#ticks.toLocaleString('en-US')} ticks`);
    } else {
      const where = `tick ${tick.toLocaleString('en-US')} (${clockAt(tick)})`;
      report('trouble', `It differs from what was recorded, from ${where}`);
    }
    this.destroy();
  }
}
