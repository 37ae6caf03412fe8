import { byId, focusBattle } from '../ui/dom.js';
import { LessonScheduler } from './lesson-scheduler.js';
import type { Topic } from './lessons.js';

/** Shows one of the lessons in the page. It needs no battle, so it works without WebGL too. */
export class LessonPanel {
  readonly #scheduler = new LessonScheduler('death', performance.now());
  readonly #lessons = byId('lessons');
  readonly #topicButtons = [...byId('topics').querySelectorAll<HTMLButtonElement>('button[value]')];
  readonly #upgradeSelect = byId<HTMLSelectElement>('upgrade-topics');
  #topic: Topic | undefined;
  #pinned = false;
  #hovered = false;

  constructor() {
    for (const button of this.#topicButtons)
      button.onclick = () => this.#selectTopic(button.value as Topic);
    this.#upgradeSelect.onchange = () => this.#selectTopic(this.#upgradeSelect.value as Topic);
    byId('pin').onclick = ({ detail }) => {
      this.#setPinned(!this.#pinned);
      if (detail > 0) focusBattle();
    };
    this.#lessons.onpointerenter = () => (this.#hovered = true);
    this.#lessons.onpointerleave = () => (this.#hovered = false);
    this.update();
  }

  reportTopic(topic: Topic, byPlayer: boolean): void {
    this.#scheduler.reportTopic(topic, byPlayer, performance.now());
  }

  update(): void {
    if (!this.#pinned && !this.#hovered) this.#show(this.#scheduler.choose(performance.now()));
  }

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
