/** Knell with owners of many fields, as an engine's sprites are. It finds those through a map. */
import type { Contestant } from './contestant.js';
import { ownerExtending } from './knell-plain.js';
import knell, { worldOf } from './knell.js';

const Sprite = ownerExtending(
  class {
    x = 0;
    y = 0;
    width = 0;
    height = 0;
    rotation = 0;
    alpha = 1;
    tint = 0;
    visible = true;
  },
);

export default { ...knell, world: () => worldOf(Sprite) } satisfies Contestant;
