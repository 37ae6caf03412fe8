import { element, patchChildren } from './element.js';
import { addArrowKeyNavigation } from './keys.js';

export interface Chip {
  readonly label: string;
  readonly pressed?: boolean;
  readonly select: () => void;
}

/** A row of choices that is one stop for the Tab key. */
export class Chips {
  readonly element: HTMLElement;

  constructor(label: string) {
    this.element = addArrowKeyNavigation(
      element('div', { className: 'chips', role: 'toolbar', ariaLabel: label }),
    );
  }

  /** Shows them by the alphabet, so that they move only when one comes or goes. The focus moves along. */
  show(chips: readonly Chip[]): void {
    const sorted = [...chips].sort((a, b) => a.label.localeCompare(b.label));
    const label = this.element.querySelector(':focus')?.textContent;
    const focused = sorted.find((chip) => chip.label === label);
    const tabStop = focused ?? sorted.find((chip) => chip.pressed) ?? sorted[0];
    const buttons = sorted.map((chip) => {
      const tabIndex = chip === tabStop ? 0 : -1;
      const ariaPressed = chip.pressed === undefined ? null : String(chip.pressed);
      return element('button', { onclick: chip.select, tabIndex, ariaPressed }, chip.label);
    });
    patchChildren(this.element, buttons);
    if (!focused || this.element.querySelector(':focus')?.textContent === label) return;
    this.element.querySelector<HTMLElement>('[tabindex="0"]')!.focus({ preventScroll: true });
  }
}
