import { Entity, EventBus } from 'knell';
import { openBridge } from 'knell/bridge';
import { byId, setText } from '../ui/dom.js';
import { formatTickTime } from '../ui/format-time.js';
import { checkCodec, CheckEnded, CheckProgressed, CheckReport } from './check-events.js';
import type { SavedBattle } from './saved-battle.js';

function showStatus(state: 'checking' | 'same' | 'failed', text: string): void {
  byId('check-result').className = state;
  setText('check-result', text);
}

/**
 * Starts a worker that checks whether a saved battle still plays as it was recorded, and shows the
 * progress and the result. Destroying the checker terminates the worker.
 */
export class BattleChecker extends Entity {
  readonly #ticks: number;

  constructor(scene: Entity, { file, ticks }: SavedBattle) {
    super(scene);
    this.#ticks = ticks;
    showStatus('checking', 'Checking: 0%');
    const worker = new Worker(new URL('./check-worker.ts', import.meta.url), { type: 'module' });
    const onError = ({ message }: { message?: string }): void => {
      showStatus('failed', `It could not be checked. ${message ?? 'The worker did not load.'}`);
    };
    // The reports have their own bus, so that the overlay's log shows only the battle's events.
    const reports = new EventBus();
    const reportBag = reports
      .bag<BattleChecker>(this)
      .on(CheckProgressed, this.onProgressed)
      .on(CheckEnded, this.onEnded);
    this.subscriptions
      .add(reportBag)
      .listen(worker, 'error', onError)
      .add(openBridge(reports, worker, { codec: checkCodec, receive: [CheckReport], onError }))
      .add(() => worker.terminate());
    worker.postMessage({ file });
  }

  private onProgressed({ position }: CheckProgressed): void {
    showStatus('checking', `Checking: ${Math.floor((100 * position) / this.#ticks)}%`);
  }

  private onEnded({ divergence: tick }: CheckEnded): void {
    if (tick === undefined) {
      showStatus('same', `Checked: no difference in ${this.#ticks.toLocaleString('en-US')} ticks`);
    } else {
      const where = `tick ${tick.toLocaleString('en-US')} (${formatTickTime(tick)})`;
      showStatus('failed', `It differs from what was recorded, from ${where}`);
    }
    this.destroy();
  }
}
