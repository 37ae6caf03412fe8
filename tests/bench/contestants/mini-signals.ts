import { MiniSignal } from 'mini-signals';
import { armour, type Contestant, score } from './contestant.js';
import { ClosureUnit, mixedEvents } from './peer.js';

const signal = () => new MiniSignal<[{ amount: number }]>();
type Binding = ReturnType<ReturnType<typeof signal>['add']>;

class Member extends ClosureUnit {
  readonly own = signal();
  bindings: Binding[] = [];
}

export default {
  world() {
    const [step, pause, weather, alarm, hits] = [signal(), signal(), signal(), signal(), signal()];
    const stepEvent = { amount: 1 };
    hits.add(armour);
    hits.add(score);

    function join(unit: Member): Member {
      unit.bindings = [
        step.add(unit.step),
        pause.add(unit.other),
        weather.add(unit.other),
        alarm.add(unit.other),
        unit.own.add(unit.hit),
      ];
      return unit;
    }

    function leave({ bindings, own }: Member): void {
      step.detach(bindings[0]!);
      pause.detach(bindings[1]!);
      weather.detach(bindings[2]!);
      alarm.detach(bindings[3]!);
      own.detach(bindings[4]!);
    }

    return {
      spawn: () => join(new Member()),
      destroy: leave,
      disable: leave,
      enable: join,
      broadcast: () => step.dispatch(stepEvent),
      hit(unit: Member) {
        const hit = { target: unit, amount: 1 };
        unit.own.dispatch(hit);
        hits.dispatch(hit);
      },
    };
  },

  mixed(handlers) {
    const events = mixedEvents(handlers);
    const signals = handlers.map((row) => {
      const each = signal();
      for (const handler of row) each.add(handler);
      return each;
    });
    return (index) => signals[index]!.dispatch(events[index]!);
  },

  single(handler) {
    const ping = signal();
    ping.add(handler);
    return (amount) => ping.dispatch({ amount });
  },
} satisfies Contestant;
