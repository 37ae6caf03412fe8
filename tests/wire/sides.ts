import { CancelableEvent, DataEvent, EventBus } from 'knell';
import { type BridgeOptions, openBridge, type Port } from 'knell/bridge';
import { Codec } from 'knell/codec';

export class Unit {
  readonly id: number;
  constructor(id: number) {
    this.id = id;
  }
}

export class Note extends DataEvent('Note', CancelableEvent)<{ body: unknown }> {}
export class Reply extends DataEvent('Reply')<{ body: unknown }> {}
export class Spawn extends DataEvent('Spawn')<{ id: number }> {}
class Despawn extends DataEvent('Despawn')<{ id: number }> {}

export type SideOptions = Partial<BridgeOptions> & { version?: number };

/** A bus with units of its own, which `Spawn` and `Despawn` make and end. */
export function newSide() {
  const bus = new EventBus();
  const units = new Map<unknown, Unit>();
  const notes: unknown[] = [];
  const replies: unknown[] = [];
  const errors: string[] = [];
  bus.on(Spawn, ({ id }) => void units.set(id, new Unit(id)));
  bus.on(Despawn, ({ id }) => void units.delete(id));
  bus.on(Note, ({ body }) => void notes.push(body));
  bus.on(Reply, ({ body }) => void replies.push(body));

  const events = [Note, Reply, Spawn, Despawn];
  const refs = {
    toId: (object: object) => (object instanceof Unit ? object.id : undefined),
    fromId: (id: unknown) => units.get(id),
  };
  const open = (port: Port, { version = 1, ...options }: SideOptions = {}) =>
    openBridge(bus, port, {
      codec: new Codec({ events, refs, version }),
      send: events,
      receive: events,
      onError: (error) => void errors.push(error.message),
      ...options,
    });
  function say(...bodies: unknown[]) {
    for (const body of bodies) bus.emit(new Note({ body }));
  }
  return { bus, units, notes, replies, errors, open, say };
}

/** Answers each note with its body, in which a unit has become words about that side's own. */
export function echo(port: Port, options?: SideOptions) {
  const side = newSide();
  side.bus.on(Note, ({ body }) => {
    const unit = (body as { deep?: Unit[] }).deep?.[0];
    const isOwn = unit && unit === side.units.get(unit.id);
    side.bus.emit(new Reply({ body: isOwn ? `my own unit ${unit.id}` : body }));
  });
  return { ...side, bridge: side.open(port, options) };
}
