/** Knell with plain owners, and one call of `on` for each subscription in place of a table. */
import type { Contestant } from './contestant.js';
import { ownerExtending } from './knell-plain.js';
import knell, {
  Alarm,
  Hit,
  onHit,
  onOther,
  onStep,
  Pause,
  Step,
  Weather,
  worldOf,
} from './knell.js';

const Owner = ownerExtending(class {}, (bag) =>
  bag
    .on(Step, onStep)
    .on(Pause, onOther)
    .on(Weather, onOther)
    .on(Alarm, onOther)
    .onSelf(Hit, onHit),
);

export default { ...knell, world: () => worldOf(Owner) } satisfies Contestant;
