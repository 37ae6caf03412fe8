/** Plays a saved battle as fast as it can, away from the page, and compares it with its checksums. */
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
    // The bridge sends its batch when this task ends.
    await new Promise((resume) => setTimeout(resume));
  }
  bus.emit(new CheckEnded({ divergence: playback.divergence }));
}

// A file may be larger than a bridge's message, so it comes beside the bridge, which leaves it alone.
addEventListener('message', ({ data }: MessageEvent<Partial<Pick<SavedBattle, 'file'>>>) => {
  // Reported, since only an error, and no rejection, reaches the page.
  if (data.file) check(new SavedBattle(data.file)).catch(reportError);
});
