/** The members of GSAP that are used to follow its tweens. GSAP itself is never imported. */

export interface GsapAnimation {
  parent: GsapAnimation | null | undefined;
  vars: Record<string, unknown>;
  /** The inner timeline of a tween with `stagger` or `keyframes`. */
  readonly timeline?: GsapTimeline | 0;
  /** Only a tween has this. */
  targets?(): object[];
  delay(): number;
  isActive(): boolean;
  kill(): void;
  paused(): boolean;
  rawTime(): number;
  reversed(): boolean;
  startTime(value?: number): number;
  time(): number;
  timeScale(): number;
  totalDuration(): number;
  totalTime(): number;
}

export interface GsapTimeline extends GsapAnimation {
  add(child: GsapAnimation, position: number): void;
  getChildren(nested: boolean): GsapAnimation[];
  getTweensOf(targets: unknown, onlyActive: unknown): GsapAnimation[];
  recent(): GsapAnimation | null | undefined;
  remove(child: GsapAnimation): void;
}

export interface Gsap {
  readonly globalTimeline: GsapTimeline;
  readonly core: {
    readonly Animation: { readonly prototype: GsapAnimation };
    readonly Tween: { readonly prototype: GsapAnimation };
    readonly Timeline: { readonly prototype: GsapTimeline };
  };
  readonly utils: { toArray(targets: unknown): object[] };
}

export const isTimeline = (animation: GsapAnimation): animation is GsapTimeline =>
  !animation.targets;

/** Returns the tween itself, or the tweens of a timeline at any depth. */
export const tweensIn = (animation: GsapAnimation): GsapAnimation[] =>
  isTimeline(animation)
    ? animation.getChildren(true).filter((child) => !isTimeline(child))
    : [animation];
