import { audit } from 'knell/audit';
import { connect } from 'knell/phaser';
import * as Phaser from 'phaser';
import { drawTextures, HEIGHT, WIDTH } from './art.js';
import { bus } from './events.js';
import { Hud } from './hud.js';
import { Level } from './level.js';

export const game = new Phaser.Game({
  scale: {
    width: WIDTH,
    height: HEIGHT,
    mode: Phaser.Scale.FIT,
    autoCenter: Phaser.Scale.CENTER_BOTH,
  },
  audio: { noAudio: true },
  // The game is embedded in a page, which must keep its focus and its scrolling.
  autoFocus: false,
  input: { mouse: { preventDefaultDown: false, preventDefaultWheel: false } },
  callbacks: {
    postBoot({ scene, textures }) {
      drawTextures(textures);
      scene.add('level', Level, true, { isFirstRun: true });
      scene.add('hud', Hud);
    },
  },
});
connect(game, bus);
if (import.meta.env.DEV) audit(game);
