/** The far end of the bridge benchmark. It answers each frame with a sum of what it got. */
import { expose } from 'comlink';
import { EventBus } from 'knell';
import { openBridge } from 'knell/bridge';
import { codec, Moved, PER_FRAME } from './crossing.js';

export function serve(way: string, port: MessagePort): void {
  let count = 0;
  let sum = 0;
  function take({ id, x, y }: Moved): void {
    sum += id + x + y;
    if (++count < PER_FRAME) return;
    port.postMessage({ sum });
    count = sum = 0;
  }

  if (way === 'bridge') {
    const bus = new EventBus();
    bus.on(Moved, take);
    openBridge(bus, port, { codec, receive: [Moved] });
  } else if (way === 'each') {
    port.addEventListener('message', ({ data }) => take(data));
  } else {
    expose({ take, takeAll: (all: Moved[]) => all.forEach(take) }, port);
  }
  port.start();
}
