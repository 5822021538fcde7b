import { EVENT_NAMES, Event, Fault, Hooks, Machine, MachineError, Outcome, Snapshot, State, Variables } from "./gate";
import { stateName, statePath } from "./gate";
import * as pulse from "./pulse";

function same<T>(found: T, expected: T): void {
  if (JSON.stringify(found) !== JSON.stringify(expected)) {
    throw new Error(`${found} is not ${expected}`);
  }
}

const seen: string[] = [];
const hooks: Hooks<number> = {
  isReal: (it: Machine<number>) => it.data === 50,
  bank: (it) => same(it.send(Event.Push), Outcome.Queued),
  greet: (it) => seen.push(stateName(it.previousState), stateName(it.nextState)),
  hum: () => seen.push("hum"),
  beep: (_, times: number, length: string) => seen.push(`${times} ${length}`),
  onTransition: (source, target, label) => source === State.Wide && target === State.HalfOpen && seen.push(label),
};
const machine = new Machine<number>(hooks);
machine.start();
same(machine.send(Event.Push), Outcome.Ignored);
same(machine.send(Event.Pull), Outcome.Forbidden);
same(machine.send(Event.Coin, 1), Outcome.Undefined);
try {
  machine.send(Event.Jam);
} catch (error) {
  if (error instanceof MachineError && error.fault === Fault.DivisionByZero) {
    seen.push(stateName(error.state));
  }
}

same(machine.send(Event.Coin, 50), Outcome.Handled);
same([machine.isActive(State.Open), machine.activeStates], [true, [State.HalfOpen]]);
const saved: Snapshot = machine.snapshot();
machine.tick();
machine.elapse(2000);
same<Variables>(machine.variables, { passes: 5 });
machine.send(Event.PowerOff);
same(machine.isDone, true);
machine.restore(saved);
same([statePath(machine.state), EVENT_NAMES[Event.PowerOff]], ["Open/Half open", "power off"]);
same(seen, ["Shut", "Shut", "Open", "push", "hum", "2 short"]);

const counter = new pulse.Machine({});
counter.start();
counter.cycle();
same(counter.cycle([pulse.Event.Edge]), pulse.Outcome.Handled);
same(counter.state, pulse.State.High);
