/** Attaching tools to a bus. The core knows one probe, so several are made into one. */
import type { Hub } from './hub.js';
import type { Probe } from './types.js';

const HOOKS = [
  'site',
  'made',
  'switched',
  'ending',
  'moved',
  'enter',
  'exit',
  'call',
  'called',
  'filter',
  'duplicate',
  'reparented',
  'retain',
  'enqueue',
  'flush',
  'discard',
] as const satisfies (keyof Probe)[];

type Hook = (...args: unknown[]) => void;

const attached = new WeakMap<Hub, readonly Probe[]>();

function combine(probes: readonly Probe[]): Probe {
  const all: Record<string, Hook | undefined> = {};
  for (const name of HOOKS) {
    const hooks = probes.flatMap((probe) => (probe[name] as Hook | undefined)?.bind(probe) ?? []);
    all[name] = hooks.length < 2 ? hooks[0] : inTurn(hooks);
  }
  return all;
}

const inTurn =
  (hooks: Hook[]): Hook =>
  (...args) => {
    for (const hook of hooks) hook(...args);
  };

function setProbes(hub: Hub, probes: readonly Probe[]): void {
  attached.set(hub, probes);
  hub._probe = hub._store._probe = probes.length > 0 ? combine(probes) : undefined;
}

export const probesOf = (hub: Hub): readonly Probe[] => attached.get(hub) ?? [];

export function attachProbe(hub: Hub, probe: Probe): void {
  setProbes(hub, [...probesOf(hub), probe]);
}

/** It still gets the `called` and `exit` of what is in flight. */
export function detachProbe(hub: Hub, probe: Probe): void {
  setProbes(
    hub,
    probesOf(hub).filter((other) => other !== probe),
  );
}
