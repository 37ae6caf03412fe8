import type { Arena } from '../arena.js';
import { openBattleFile } from '../recordings/open-battle-file.js';
import type { SavedBattle } from '../recordings/saved-battle.js';
import { byId, createElement, focusBattle, onButtonClick, showNote } from './dom.js';
import { setPaused } from './pause-and-speed.js';

/**
 * Connects the buttons that watch, save and open a battle, and handles files dropped on the page.
 */
export function connectBattleFiles(arena: Arena): void {
  function watch(battle: SavedBattle): void {
    showNote(battle.incomplete ?? '');
    setPaused(arena.loop, false);
    arena.watch(battle);
    byId('stage').scrollIntoView({ block: 'nearest' });
    focusBattle();
  }

  function save({ file, settings }: SavedBattle): void {
    const href = URL.createObjectURL(new Blob([file], { type: 'application/jsonl' }));
    createElement('a', { href, download: `knell-battle-${settings.seed}.jsonl` }).click();
    // Keep the URL valid for a while, because Safari reads it some time after the click.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    try {
      watch(await openBattleFile(file));
    } catch (error) {
      showNote(`Could not open "${file.name.slice(0, 60)}". ${(error as Error).message}`);
      byId('note').scrollIntoView({ block: 'nearest' });
    }
  }

  for (const id of ['watch', 'watch-death']) onButtonClick(id, () => watch(arena.scene.battle));
  for (const id of ['save', 'save-death']) onButtonClick(id, () => save(arena.scene.battle));
  onButtonClick('watch-last', () => watch(arena.lastBattle.battle));
  onButtonClick('save-last', () => save(arena.lastBattle.battle));
  const fileInput = byId<HTMLInputElement>('file');
  onButtonClick('open', () => fileInput.click());
  fileInput.onchange = () => {
    void open(fileInput.files![0]);
    // Clear the input. Otherwise choosing the same file again would not fire a `change` event.
    fileInput.value = '';
  };

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    byId('stage').classList.toggle('dropping', event.type === 'dragover');
    if (event.type === 'drop') void open(event.dataTransfer.files[0]);
  }
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    arena.subscriptions.listen(window, type, onDrag);
  }
}
