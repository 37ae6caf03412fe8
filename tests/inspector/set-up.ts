import { Entity, EventBus } from 'knell';
import { type Follower, Inspector } from 'knell/inspector';

export class Knight extends Entity {
  readonly mind = this.subscriptions.child();
  onHit() {}
}
class Level extends Entity {}

export function inspected(options?: ConstructorParameters<typeof EventBus>[0]) {
  const bus = new EventBus(options);
  const level = new Level(bus);
  return { bus, level, knight: new Knight(level), inspector: new Inspector(bus) };
}

/** Objects are numbered across tests, so a test compares names without their numbers. */
export const plain = (value: unknown): unknown =>
  value === undefined ? value : JSON.parse(JSON.stringify(value).replace(/#\d+/g, ''));

export const reasons = (follower: Follower) => follower.log.map(({ reason }) => reason);
