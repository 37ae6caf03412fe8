import { byId, focusBattle } from '../ui/dom.js';
import { LessonScheduler } from './lesson-scheduler.js';
import type { Topic } from './lessons.js';

const FIRST_TOPIC = 'death';

/**
 * The panel that shows one lesson at a time. It does not depend on a battle, so it also works
 * without WebGL.
 */
export class LessonPanel {
  readonly #lessons = byId('lessons');
  readonly #topicButtons = [...byId('topics').querySelectorAll<HTMLButtonElement>('button[value]')];
  readonly #upgradeSelect = byId<HTMLSelectElement>('upgrade-topics');
  #scheduler = new LessonScheduler(FIRST_TOPIC, performance.now());
  #topic: Topic | undefined;
  #pinned = false;
  #hovered = false;

  constructor() {
    for (const button of this.#topicButtons) {
      button.onclick = () => this.#selectTopic(button.value as Topic);
    }
    this.#upgradeSelect.onchange = () => this.#selectTopic(this.#upgradeSelect.value as Topic);
    byId('pin').onclick = ({ detail }) => {
      this.#setPinned(!this.#pinned);
      // `detail` is 0 for a click made with the keyboard. In that case the button keeps the focus.
      if (detail > 0) focusBattle();
    };
    this.#lessons.onpointerenter = () => (this.#hovered = true);
    this.#lessons.onpointerleave = () => (this.#hovered = false);
    this.update();
  }

  /** Starts again for a new battle, so that no lesson explains what happened in an earlier one. */
  forgetBattle(): void {
    const topic = this.#pinned ? this.#topic! : FIRST_TOPIC;
    this.#scheduler = new LessonScheduler(topic, performance.now());
  }

  /** Reports that something has happened in the battle that the lesson on `topic` explains. */
  reportTopic(topic: Topic, byPlayer: boolean): void {
    this.#scheduler.reportTopic(topic, byPlayer, performance.now());
  }

  /**
   * Shows the lesson that the scheduler chooses, unless the panel is pinned or under the pointer.
   */
  update(): void {
    if (!this.#pinned && !this.#hovered) this.#show(this.#scheduler.choose(performance.now()));
  }

  /** Shows the lesson that the user selected, and pins it. */
  #selectTopic(topic: Topic): void {
    this.#scheduler.show(topic, performance.now());
    this.#show(topic);
    this.#setPinned(true);
  }

  #setPinned(pinned: boolean): void {
    this.#pinned = pinned;
    byId('pin').ariaPressed = String(pinned);
  }

  #show(topic: Topic): void {
    if (topic === this.#topic) return;
    this.#topic = topic;
    for (const lesson of this.#lessons.querySelectorAll('article')) {
      lesson.classList.toggle('shown', lesson.dataset.topic === topic);
    }
    for (const button of this.#topicButtons) button.ariaPressed = String(button.value === topic);
    this.#upgradeSelect.value = this.#topicButtons.some(({ value }) => value === topic)
      ? ''
      : topic;
  }
}
