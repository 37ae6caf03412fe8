/** Making a bag, with its options. `create` is the constructor, which only its class can call. */
import { demand } from '../checks/arguments.js';
import { checkOptions, FLAG, type Rules } from '../checks/options.js';
import type { Hub } from '../delivery/hub.js';
import { weaken } from '../store/weak-keys.js';
import { type BagNode, hubOfBag, ownerOf } from './bag-node.js';
import { adopt } from './bag-tree.js';
import { beginLife, demandMortal } from './lifetime.js';
import type { BagOptions, ChildOptions } from './types.js';
import { ownWeakly } from './weak-bag.js';

type Create<Bag> = (hub: Hub, owner: unknown) => Bag;

const CHILD_RULES: Rules = { lifetime: FLAG };
const BAG_RULES: Rules = { weak: FLAG, ...CHILD_RULES };

export function makeBag<Bag extends BagNode>(
  create: Create<Bag>,
  hub: Hub,
  owner: unknown,
  options: BagOptions | undefined,
): Bag {
  if (options === undefined) return create(hub, owner);
  checkOptions(options, BAG_RULES);
  const { weak, lifetime } = options;
  if (weak) demand(Object(owner) === owner, 'an object to own a weak bag', owner);
  if (lifetime) demandMortal(owner);
  const bag = create(hub, weak ? undefined : owner);
  if (weak) ownWeakly(hub, bag, weaken(hub._store, owner as object));
  if (lifetime) beginLife(hub, bag);
  return bag;
}

export function makeChild<Bag extends BagNode>(
  create: Create<Bag>,
  parent: BagNode,
  owner: unknown,
  options: ChildOptions | undefined,
): Bag {
  const hub = hubOfBag(parent);
  checkOptions(options, CHILD_RULES);
  if (options?.lifetime) demandMortal(owner);
  const weakOwner = owner === ownerOf(parent) ? parent._weakOwner : undefined;
  const bag = create(hub, weakOwner ? undefined : owner);
  adopt(bag, parent);
  if (weakOwner) ownWeakly(hub, bag, weakOwner);
  if (options?.lifetime) beginLife(hub, bag);
  return bag;
}
