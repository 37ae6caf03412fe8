import { bagFor } from 'knell/phaser';
import * as Phaser from 'phaser';
import { addButton, addText, HEIGHT, WIDTH } from './art.js';
import { PauseToggled } from './events.js';

export type Choice = 'Play' | 'Resume' | 'Restart';

export class Dialog extends Phaser.GameObjects.Container {
  constructor(scene: Phaser.Scene, title: string, text: string, choices: Choice[]) {
    super(scene);
    const buttons = choices.map((name, at) => addButton(scene, WIDTH / 2, 315 + at * 80, name));
    this.add([
      scene.add.rectangle(0, 0, WIDTH, HEIGHT, 0x0e2117, 0.8).setOrigin(0),
      addText(scene, WIDTH / 2, 130, title, 52),
      addText(scene, WIDTH / 2, 188, text),
      ...buttons,
    ]);
    scene.tweens.add({ targets: scene.add.existing(this).setAlpha(0), alpha: 1, duration: 200 });

    let selected = 0;
    const select = (index: number): void => {
      selected = Phaser.Math.Wrap(index, 0, buttons.length);
      buttons.forEach((button, at) => button.setAlpha(at === selected ? 1 : 0.6));
    };
    const choose = (index: number): unknown =>
      choices[index] === 'Restart' ? scene.scene.restart({ isFirstRun: false }) : this.destroy();
    select(0);

    const keyboard = scene.input.keyboard!.addCapture('UP,DOWN,SPACE');
    const bag = bagFor(this)
      .listen(keyboard, 'keydown-UP', () => select(selected - 1))
      .listen(keyboard, 'keydown-DOWN', () => select(selected + 1))
      .listen(keyboard, 'keydown-ENTER', () => choose(selected))
      .listen(keyboard, 'keydown-SPACE', () => choose(selected));
    buttons.forEach((button, index) => {
      bag.listen(button, 'pointerover', () => select(index));
      bag.listen(button, 'pointerup', () => choose(index));
    });
    if (choices.includes('Resume')) bag.on(PauseToggled, () => this.destroy());
  }
}
