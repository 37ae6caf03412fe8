import { bagFor } from 'knell/phaser';
import * as Phaser from 'phaser';
import { addButton, addText, WIDTH } from './art.js';
import { bus, HeartsChanged, PauseToggled, ScoreChanged, WaveStarted } from './events.js';

/** The HUD has no reference to the level. It only receives and emits events. */
export class Hud extends Phaser.Scene {
  create(): void {
    const icons = [0, 1, 2].map((index) => this.add.image(32 + index * 36, 34, 'heart'));
    const showHearts = ({ hearts }: HeartsChanged): void =>
      icons.forEach((icon, index) => icon.setAlpha(index < hearts ? 1 : 0.25));
    const waveText = addText(this, 196, 34, '', 22);
    const scoreText = addText(this, 355, 34, '', 22);
    const pauseButton = addButton(this, WIDTH - 76, 34, 'Pause');
    const togglePause = (): unknown => bus.emit(new PauseToggled());
    const onKey = (key: KeyboardEvent): unknown => key.repeat || togglePause();

    bagFor(this)
      .on(HeartsChanged, showHearts, { replay: true })
      .on(WaveStarted, ({ wave }) => waveText.setText(`Wave ${wave}`), { replay: true })
      .on(ScoreChanged, ({ score }) => scoreText.setText(`Score ${score}`), { replay: true })
      .listen(pauseButton, 'pointerdown', togglePause)
      .listen(this.input.keyboard!, 'keydown-P', onKey);
  }
}
