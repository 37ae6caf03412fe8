/** Saves the battle that stands for this version of the rules. It never replaces one. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { RULES_VERSION } from '../../game/recordings/saved-battle.js';
import { careful, play } from './players.js';

const { recording } = play(careful, { seed: 3, characters: 200 }, 75);
mkdirSync('tests/game/saved', { recursive: true });
writeFileSync(`tests/game/saved/version-${RULES_VERSION}.jsonl`, recording.text(), { flag: 'wx' });
