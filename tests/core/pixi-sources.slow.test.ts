import '../support/headless-pixi.js';
import 'pixi.js/events';
import { Button } from '@pixi/ui';
import { script, waitFor } from 'knell/time';
import { Container, EventBoundary, FederatedPointerEvent, Rectangle, Ticker } from 'pixi.js';
import { expect, test } from 'vitest';
import { signalContract } from '../support/signal-contract.js';
import { stage } from '../time/stage.js';

signalContract('the onPress of a @pixi/ui button', () => {
  const view = new Container();
  const { onPress } = new Button(view);
  let sent: unknown;
  return {
    source: onPress,
    send(value) {
      sent = value;
      view.emit('click', new FederatedPointerEvent(new EventBoundary()));
    },
    read: (button: Button) => button.view === view && sent,
    isUsed: () => onPress.hasConnections(),
    clear: () => onPress.disconnectAll(),
  };
});

signalContract("Pixi's Ticker", () => {
  const source = new Ticker();
  return {
    source,
    send: (ms) => source.update(source.lastTime + (ms as number)),
    read: (ticker: Ticker) => ticker.elapsedMS,
    isUsed: () => source.count > 0,
  };
});

test('a bag can end after the ticker that it listens to was destroyed', () => {
  const ticker = new Ticker();
  const bag = stage().bag.listen(ticker, () => {});
  ticker.destroy();
  expect(() => bag.dispose()).not.toThrow();
});

/** A parent and a child that take pointer events through Pixi's own event boundary. */
function interactive() {
  const parent = new Container({ eventMode: 'static' });
  const hitArea = new Rectangle(0, 0, 100, 100);
  const child = parent.addChild(new Container({ eventMode: 'static', hitArea }));
  const boundary = new EventBoundary(parent);
  function send(type: string, x = 0): void {
    const event = Object.assign(new FederatedPointerEvent(boundary), { type, button: 0 });
    event.global.set(x, 0);
    boundary.mapEvent(event);
  }
  return { ...stage(), parent, child, send };
}

test("capture calls a parent's listener before its child's, and ends with the bag", () => {
  const { bag, parent, child, send, log, note } = interactive();
  bag.listen(parent, 'pointerdown', note('bubble')).listen(child, 'pointerdown', note('target'));
  bag.listen(parent, 'pointerdown', note('capture'), { capture: true });
  send('pointerdown');
  expect(log).toEqual(['capture', 'target', 'bubble']);
  bag.dispose();
  expect(parent.eventNames()).toEqual([]);
});

test('capture does not silence an event that has no capture phase, or whose name says it', () => {
  const { bag, parent, child, send, log, note } = interactive();
  bag.listen(parent, 'pointerdowncapture', note('capture'), { capture: true });
  bag.listen(parent, 'childRemoved', note('removed'), { capture: true });
  send('pointerdown');
  child.removeFromParent();
  expect(log).toEqual(['capture', 'removed']);
});

test('Pixi reuses the event that a paused wait keeps, but a filter sees it in time', () => {
  const { bag, child, send, log } = interactive();
  script(bag, function* () {
    const filter = ({ global }: FederatedPointerEvent) => log.push(global.x);
    log.push((yield* waitFor(child, 'pointerdown', { filter })).global.x);
  });
  bag.disable();
  send('pointerdown', 10);
  send('pointerdown', 20);
  bag.enable();
  expect(log).toEqual([10, 20]);
});
