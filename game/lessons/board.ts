import { byId, focusBattle } from '../ui/page.js';
import type { Topic } from './lessons.js';
import { Pace } from './pace.js';

/** Shows one of the lessons in the page. It needs no battle, so it works without WebGL too. */
export class Board {
  readonly #pace = new Pace('death', performance.now());
  readonly #lessons = byId('lessons');
  readonly #chips = [...byId('topics').querySelectorAll<HTMLButtonElement>('button[value]')];
  readonly #upgrades = byId<HTMLSelectElement>('upgrade-topics');
  #topic: Topic | undefined;
  #pinned = false;
  #pointedAt = false;

  constructor() {
    for (const chip of this.#chips) chip.onclick = () => this.#pick(chip.value as Topic);
    this.#upgrades.onchange = () => this.#pick(this.#upgrades.value as Topic);
    byId('pin').onclick = ({ detail }) => {
      this.#pin(!this.#pinned);
      if (detail > 0) focusBattle();
    };
    this.#lessons.onpointerenter = () => (this.#pointedAt = true);
    this.#lessons.onpointerleave = () => (this.#pointedAt = false);
    this.update();
  }

  note(topic: Topic, byPlayer: boolean): void {
    this.#pace.note(topic, byPlayer, performance.now());
  }

  update(): void {
    if (!this.#pinned && !this.#pointedAt) this.#show(this.#pace.choose(performance.now()));
  }

  #pick(topic: Topic): void {
    this.#pace.show(topic, performance.now());
    this.#show(topic);
    this.#pin(true);
  }

  #pin(pinned: boolean): void {
    this.#pinned = pinned;
    byId('pin').ariaPressed = String(pinned);
  }

  #show(topic: Topic): void {
    if (topic === this.#topic) return;
    this.#topic = topic;
    for (const lesson of this.#lessons.querySelectorAll('article')) {
      lesson.classList.toggle('shown', lesson.dataset.topic === topic);
    }
    for (const chip of this.#chips) chip.ariaPressed = String(chip.value === topic);
    this.#upgrades.value = this.#chips.some(({ value }) => value === topic) ? '' : topic;
  }
}
