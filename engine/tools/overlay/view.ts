import type { Emit } from '../inspector/types.js';
import { type Content, element } from './element.js';

/** The content of one tab. */
export interface View {
  readonly element: HTMLElement;
  /** Whether the view needs an inspector while it is open. */
  readonly needsInspector: boolean;
  /** Whether refreshing visits every subscription. Such a view is refreshed less often. */
  readonly isExpensive: boolean;
  refresh(): void;
  /** Clears the view's selection, and resumes it if it is paused. */
  reset(): void;
}

/** Lets one view open another. */
export interface Navigation {
  /** Opens the Owner tab and follows the named owner. With `undefined`, it stops following. */
  toOwner(name: string | undefined): void;
  toEmit(emit: Emit): void;
  toListeners(event: string): void;
}

export const link = (text: string, onclick: () => void): HTMLElement =>
  element('button', { className: 'link', onclick }, text);

/** Turns each object name in the text, such as `Knight#2.onHit`, into a link to that owner. */
export const linkify = (text: string, navigation: Navigation): Content[] =>
  text
    .split(/([\p{L}\d_$]+#\d+(?:\.[\p{L}\d_$#()]+)?)/u)
    .map((part, index) =>
      index % 2 ? link(part, () => navigation.toOwner(part.split('.')[0])) : part,
    );
