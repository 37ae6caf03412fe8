/** A test page without Pixi. Each frame takes one millisecond, except frame 40. */
import { CancelableEvent, DataEvent, Entity, EventBus, GameEvent, Tick } from 'knell';
import { mountOverlay } from 'knell/overlay';
import { Profiler } from 'knell/profiler';
import { after, every, own, pause, scaleTime, script, wait, waitFor } from 'knell/time';

class Markup extends GameEvent('<img src=x>') {}
class Lonely extends GameEvent('Lonely') {}

class Zombie {
  destroyed = false;
  onMarkup() {}
}

const bus = new EventBus();
const profiler = new Profiler(bus);
const zombie = new Zombie();
bus.bag(zombie).on(Markup, zombie.onMarkup);

function runFrames(count: number) {
  while (count-- > 0) {
    profiler.beginFrame();
    bus.emit(new Markup());
    bus.emit(new Lonely());
    const until = performance.now() + (profiler.frames.length === 40 ? 500 : 1);
    while (performance.now() < until);
    profiler.endFrame();
  }
}

class Lit extends GameEvent('Lit') {}
class Hit extends DataEvent('Hit', CancelableEvent)<{ target: Knight; note?: string }> {}
class Died extends DataEvent('Died')<{ target: Knight }> {}

class Level extends Entity {
  light() {
    after(this, 10, this.explode);
  }
  explode() {
    bus.enqueue(new Hit({ target: skirmish!.knight, note: '<img src=y>' }));
  }
}
class Poison {
  sting() {}
}
class Knight extends Entity {
  onHit() {
    this.destroy();
    bus.emit(new Died({ target: this }));
  }
}

class Guard extends Knight {
  parry() {}
}

/** A squad of guards, each of which receives the hits that target it. */
function enlist(size: number) {
  const squad = new Level(bus);
  while (size-- > 0) {
    const guard = new Guard(squad);
    guard.subscriptions.onSelf(Hit, guard.parry);
  }
  return squad;
}

let skirmish: { level: Level; knight: Knight } | undefined;

/** A level whose bomb, once lit, kills its poisoned knight. */
function startSkirmish() {
  const level = new Level(bus);
  const knight = new Knight(level);
  level.subscriptions.on(Lit, level.light).on(Died, function mourn() {});
  knight.subscriptions.onSelf(Hit, knight.onHit);
  every(knight.subscriptions.child(new Poison()), 500, Poison.prototype.sting);
  return (skirmish = { level, knight });
}

class Hud extends Entity {
  layout() {
    bus.emit(new Lit());
  }
}
class Button extends EventTarget {
  destroyed = false;
}

/** A HUD in a slowed level, with a listener, a timer, an animation and a script that waits. */
function showHud() {
  const level = new Level(bus);
  const [hud, button] = [new Hud(level), new Button()];
  level.subscriptions.timeScale = 1 / 3;
  hud.subscriptions.listen(button, '<img src=z>', hud.layout);
  after(hud, 5000, hud.layout);
  own(hud, document.body.animate({ opacity: [1, 1] }, 100_000));
  script(hud, function* confirm() {
    for (;;) yield* waitFor(button, 'click');
  });
  return { level, hud, button };
}

class Popup extends Entity {}

/** A HUD that waits, in a level that is paused and slowed. */
function showPopup() {
  const level = new Level(bus);
  const hud = new Hud(level);
  void wait(hud, 300);
  void wait(hud, Died, { target: new Knight(level) });
  void wait(hud, new Button(), 'click');
  hud.subscriptions.listen({ subscribe: () => () => {} }, hud.layout);
  pause(level, { while: new Popup(bus) });
  scaleTime(hud, 0.5, { forMs: 80 });
  return hud;
}

const fixture = {
  showPopup,
  showHud,
  runFrames,
  zombie,
  mountOverlay,
  profiler,
  Profiler,
  every,
  bus,
  overlay: mountOverlay(profiler),
  startSkirmish,
  enlist,
  /** Makes each `Lonely` event cause a `Markup` event. */
  echo: () => void bus.on(Lonely, () => bus.emit(new Markup())),
  get skirmish() {
    return skirmish!;
  },
  endSkirmish: () => void (skirmish = skirmish!.level.destroy() as undefined),
  hit: () => bus.emit(new Hit({ target: skirmish!.knight })),
  light: () => bus.emit(new Lit()),
  /** Runs one frame with this many unrelated emits. */
  step(noise = 0, also = () => {}) {
    profiler.beginFrame();
    bus.emit(new Tick(16));
    bus.flush();
    while (noise-- > 0) bus.emit(new Lonely());
    also();
    profiler.endFrame();
  },
};
export type Fixture = typeof fixture;
Object.assign(window, { fixture });
