import type { Emit } from '../inspector/types.js';
import { type Content, element } from './element.js';

/** What one tab shows. */
export interface View {
  readonly element: HTMLElement;
  /** Whether it needs an inspector while it is open. */
  readonly needsInspector: boolean;
  /** Whether it walks every subscription, and so is refreshed less often. */
  readonly isExpensive: boolean;
  refresh(): void;
  /** Forgets what was picked or paused in it. */
  reset(): void;
}

/** The ways from one view to another. */
export interface Navigation {
  /** With no name, it follows no one. */
  toOwner(name: string | undefined): void;
  toEmit(emit: Emit): void;
  toListeners(event: string): void;
}

export const link = (text: string, onclick: () => void): HTMLElement =>
  element('button', { className: 'link', onclick }, text);

/** Text in which each name of an object, such as `Knight#2` or `Knight#2.onHit`, leads to that owner. */
export const linkify = (text: string, navigation: Navigation): Content[] =>
  text
    .split(/([\p{L}\d_$]+#\d+(?:\.[\p{L}\d_$#()]+)?)/u)
    .map((part, index) =>
      index % 2 ? link(part, () => navigation.toOwner(part.split('.')[0])) : part,
    );
