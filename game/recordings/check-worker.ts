/** Plays a saved battle as fast as it can, away from the page, and compares it with its checksums. */
import { EventBus } from 'knell';
import { openBridge } from 'knell/bridge';
import { CheckAdvanced, checkCodec, CheckEnded, CheckReport } from './check-events.js';
import { SavedBattle } from './saved-battle.js';

const REPORT_EVERY_MS = 200;

const bus = new EventBus();
openBridge(bus, self, { codec: checkCodec, send: [CheckReport] });

function check(battle: SavedBattle): void {
  const { world, playback } = battle.stage();
  function playOn(): void {
    const until = performance.now() + REPORT_EVERY_MS;
    while (playback.divergence === undefined && playback.step(world.bus)) {
      if (performance.now() < until) continue;
      bus.emit(new CheckAdvanced({ position: playback.position }));
      // The bridge sends its batch when this task ends.
      return void setTimeout(playOn);
    }
    bus.emit(new CheckEnded({ divergence: playback.divergence }));
  }
  playOn();
}

// A file may be larger than a bridge's message, so it comes beside the bridge, which leaves it alone.
addEventListener('message', ({ data }: MessageEvent<Partial<Pick<SavedBattle, 'file'>>>) => {
  if (data.file) check(new SavedBattle(data.file));
});
