/**
 * A worker that plays a saved battle as fast as it can, and compares the result with the checksums
 * in the file. It reports to `BattleChecker` on the page.
 */
import { EventBus } from 'knell';
import { openBridge } from 'knell/bridge';
import { checkCodec, CheckEnded, CheckProgressed, CheckReport } from './check-events.js';
import { SavedBattle } from './saved-battle.js';

const TICKS_PER_REPORT = 120;

const bus = new EventBus();
openBridge(bus, self, { codec: checkCodec, send: [CheckReport] });

async function check(battle: SavedBattle): Promise<void> {
  const { world, playback } = battle.startHeadless();
  while (playback.divergence === undefined && playback.step(world.bus)) {
    if (playback.position % TICKS_PER_REPORT !== 0) continue;
    bus.emit(new CheckProgressed({ position: playback.position }));
    // End the current task, because the bridge only sends its batch of events after that.
    await new Promise((resume) => setTimeout(resume));
  }
  bus.emit(new CheckEnded({ divergence: playback.divergence }));
}

// The file can exceed the bridge's size limit for a message, so it arrives as a plain message,
// which the bridge ignores.
addEventListener('message', ({ data }: MessageEvent<Partial<Pick<SavedBattle, 'file'>>>) => {
  // The page sees a worker's errors but not its rejected promises, so report a rejection as an
  // error.
  if (data.file) check(new SavedBattle(data.file)).catch(reportError);
});
