/** Attaches tools to a bus. The core calls only one probe, so several are combined into one. */
import type { BusState } from './bus-state.js';
import type { Probe } from './probe.js';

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

const attached = new WeakMap<BusState, readonly Probe[]>();

function combine(probes: readonly Probe[]): Probe {
  const all: Record<string, Hook | undefined> = {};
  for (const name of HOOKS) {
    const hooks = probes.flatMap((probe) => (probe[name] as Hook | undefined)?.bind(probe) ?? []);
    all[name] = hooks.length < 2 ? hooks[0] : callInOrder(hooks);
  }
  return all;
}

const callInOrder =
  (hooks: Hook[]): Hook =>
  (...args) => {
    for (const hook of hooks) hook(...args);
  };

function setProbes(state: BusState, probes: readonly Probe[]): void {
  attached.set(state, probes);
  state._probe = state._store._probe = probes.length > 0 ? combine(probes) : undefined;
}

export const probesOf = (state: BusState): readonly Probe[] => attached.get(state) ?? [];

export function attachProbe(state: BusState, probe: Probe): void {
  setProbes(state, [...probesOf(state), probe]);
}

/** The probe still gets `called` and `exit` for the calls and emits that are in progress. */
export function detachProbe(state: BusState, probe: Probe): void {
  setProbes(
    state,
    probesOf(state).filter((other) => other !== probe),
  );
}
