import { CancelableEvent, DataEvent, EventBus, eventName, GameEvent } from 'knell';
import { expect, test, vi } from 'vitest';

class Damaged extends DataEvent('Damaged')<{ target: string; amount: number }> {}
class Crit extends DataEvent('Crit', Damaged)<{ factor: number }> {}
class Blow extends DataEvent('Blow', CancelableEvent)<{ target: string }> {}

test('it has the fields that it was given and no others, as a copy', () => {
  const fields = { target: 'orc', amount: 5 };
  const event = new Damaged(fields);
  fields.amount = 0;
  expect(Reflect.ownKeys(event)).toEqual(['target', 'amount']);
  expect([event.amount, eventName(Damaged), eventName(Crit)]).toEqual([5, 'Damaged', 'Crit']);
});

test("one with a data event for a base has both's fields, and is routed as both", () => {
  const bus = new EventBus();
  const heard = vi.fn();
  bus.on(Damaged, heard, { target: 'orc' });
  bus.emit(new Crit({ target: 'elf', amount: 1, factor: 3 }));
  bus.emit(new Crit({ target: 'orc', amount: 5, factor: 2 }));
  expect(heard.mock.calls).toEqual([[{ target: 'orc', amount: 5, factor: 2 }]]);
});

test('fields pass through a plain or a named subclass in between', () => {
  class Named extends GameEvent('Named', Damaged) {}
  class Plain extends Named {}
  class Last extends DataEvent('Last', Plain)<{ last: true }> {}
  expect(new Last({ target: 'orc', amount: 5, last: true })).toEqual({
    target: 'orc',
    amount: 5,
    last: true,
  });
});

test('one with a cancelable base can be canceled', () => {
  const bus = new EventBus();
  bus.on(Blow, (blow) => blow.cancel());
  expect(bus.emit(new Blow({ target: 'orc' }))).toBe(false);
});

test('any other base is made with no arguments, and keeps its own fields', () => {
  class Stamped {
    at: unknown;
    constructor(at: unknown = 'now') {
      this.at = at;
    }
  }
  class Moved extends DataEvent('Moved', Stamped as new () => Stamped)<{ x: number }> {}
  expect(new Moved({ x: 1 })).toEqual({ at: 'now', x: 1 });
});

test('one with no required field needs no argument', () => {
  class Paused extends DataEvent('Paused')<{ by?: string }> {}
  expect(Reflect.ownKeys(new Paused())).toEqual([]);
});

test.each([
  [5, 'the fields of the event in one object, but got 5'],
  [null, 'the fields of the event in one object, but got null'],
  [{ constructor: 1 }, 'no field named "constructor" or "__proto__"'],
  [JSON.parse('{ "__proto__": {} }'), 'no field named "constructor" or "__proto__"'],
])('%o is refused as its fields', (fields, message) => {
  expect(() => new Damaged(fields)).toThrow(message);
});
