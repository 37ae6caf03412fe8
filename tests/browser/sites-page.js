// Leaks once in each way. Each function of Knell's is used once, which invites a minifier to inline it.
import { EventBus, SubscriptionTable, Tick } from 'knell';
import { Profiler, sourceOf } from 'knell/profiler';
import { after, every, script, sleep } from 'knell/time';

function ErrorPanel(bus) {
  const bag = bus.bag({ destroyed: true });
  bag.on(Tick, () => {});
  bag.once(Tick, () => {});
  bag.onSelf(Tick, () => {});
  bag.attach(new SubscriptionTable().on(Tick, () => {}));
  void bag.next(Tick);
  bag.stream(Tick);
  bag.whileListening(() => {});
  after(bag, 1000, () => {});
  every(bag, 1000, () => {});
  // prettier-ignore
  script(bag, function* () { yield* sleep(1000); });
  bus.on(Tick, () => {}, { target: bag.owner });
  bus.once(Tick, () => {}, { target: bag.owner });
  [() => {}].forEach(bag.on.bind(bag, Tick, () => {}, undefined));
  return bag;
}

const bus = new EventBus();
const profiler = new Profiler(bus, { captureSites: true });
ErrorPanel(bus);
globalThis.sites = profiler.leaks().map((leak) => leak.site);
globalThis.sourceOf = sourceOf;
