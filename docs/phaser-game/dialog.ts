import { bagFor } from 'knell/phaser';
import { own } from 'knell/time';
import * as Phaser from 'phaser';
import { addButton, addText, HEIGHT, WIDTH } from './art.js';
import { bus, RestartRequested, ResumeRequested } from './events.js';

const CHOICES = { Play: ResumeRequested, Resume: ResumeRequested, Restart: RestartRequested };

export interface DialogContent {
  title: string;
  text: string;
  choices: (keyof typeof CHOICES)[];
}

export class Dialog extends Phaser.Scene {
  create({ title, text, choices }: DialogContent): void {
    const bag = bagFor(this, bus);
    this.add.rectangle(0, 0, WIDTH, HEIGHT, 0x0e2117, 0.8).setOrigin(0);
    addText(this, WIDTH / 2, 130, title, 52);
    addText(this, WIDTH / 2, 188, text);
    const fadeIn = { targets: this.cameras.main.setAlpha(0), alpha: 1, duration: 200 };
    own(bag, this.tweens.add(fadeIn));

    choices.forEach((choice, index) => {
      bag.listen(addButton(this, WIDTH / 2, 315 + index * 80, choice), 'pointerdown', () => {
        this.scene.stop();
        bus.emit(new CHOICES[choice]());
      });
    });
  }
}
