import { element, patchChildren } from './element.js';
import { addArrowKeyNavigation } from './keys.js';

/** One small button. If `pressed` is set, it is a toggle button. */
export interface Chip {
  readonly label: string;
  readonly pressed?: boolean;
  readonly select: () => void;
}

/** A row of small buttons. It is a single Tab stop, and the arrow keys move within it. */
export class Chips {
  readonly element: HTMLElement;

  constructor(label: string) {
    this.element = addArrowKeyNavigation(
      element('div', { className: 'chips', role: 'toolbar', ariaLabel: label }),
    );
  }

  /**
   * Shows the chips in alphabetical order, so that they move only when one is added or removed. If
   * the focused chip moves, the focus moves with it.
   */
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
