import { EventEmitter } from 'eventemitter3';
import mitt from 'mitt';
import { expect, test, vi } from 'vitest';
import { stage } from '../time/stage.js';

test("after mitt's all.clear(), the same handler can listen again", () => {
  const [source, handler] = [mitt(), vi.fn()];
  const bag = stage().bag.listen(source, 'go', handler);
  source.all.clear();
  bag.listen(source, 'go', handler).listen(source, 'go', handler);
  source.emit('go');
  expect(handler).toHaveBeenCalledOnce();
});

test('a duplicate keeps its place among the listeners of mitt', () => {
  const { bag, log, note } = stage();
  const [source, first] = [mitt(), note('first')];
  bag.listen(source, 'go', first).listen(source, 'go', note('second')).listen(source, 'go', first);
  source.emit('go');
  expect(log).toEqual(['first', 'second']);
});

test.each([
  ['was cleared', true],
  ['still has it', false],
])('an emitter that cannot list its listeners calls the handler once if it %s', (_, isCleared) => {
  const [inner, handler] = [new EventEmitter(), vi.fn()];
  const source = { on: inner.on.bind(inner), off: inner.off.bind(inner) };
  const bag = stage().bag.listen(source, 'go', handler);
  if (isCleared) inner.removeAllListeners();
  bag.listen(source, 'go', handler);
  inner.emit('go');
  expect(handler).toHaveBeenCalledOnce();
});
