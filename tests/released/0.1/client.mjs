import assert from "node:assert/strict";

import { EVENT_NAMES, Event, Fault, Machine, MachineError, Outcome, State, stateName, statePath } from "./gate.mjs";
import * as pulse from "./pulse.mjs";

const seen = [];
const machine = new Machine({
  isReal: (it) => it.data === 50,
  bank: (it) => assert.equal(it.send(Event.Push), Outcome.Queued),
  greet: (it) => seen.push(stateName(it.previousState), stateName(it.nextState)),
  hum: () => seen.push("hum"),
  beep: (_, times, length) => seen.push(`${times} ${length}`),
  onTransition: (source, target, label) => source === State.Wide && target === State.HalfOpen && seen.push(label),
});
machine.start();
assert.equal(machine.send(Event.Push), Outcome.Ignored);
assert.equal(machine.send(Event.Pull), Outcome.Forbidden);
assert.equal(machine.send(Event.Coin, 1), Outcome.Undefined);
assert.throws(
  () => machine.send(Event.Jam),
  (error) => error instanceof MachineError && error.fault === Fault.DivisionByZero && error.state === State.Shut,
);

assert.equal(machine.send(Event.Coin, 50), Outcome.Handled);
assert.ok(machine.isActive(State.Open));
assert.deepEqual(machine.activeStates, [State.HalfOpen]);
const saved = JSON.stringify(machine.snapshot());
machine.tick();
machine.elapse(2000);
assert.equal(machine.variables.passes, 5);
machine.send(Event.PowerOff);
assert.ok(machine.isDone);
machine.restore(JSON.parse(saved));
assert.deepEqual([statePath(machine.state), EVENT_NAMES[Event.PowerOff]], ["Open/Half open", "power off"]);
assert.deepEqual(seen, ["Shut", "Open", "push", "hum", "2 short"]);

const counter = new pulse.Machine({});
counter.start();
counter.cycle();
assert.equal(counter.cycle([pulse.Event.Edge]), pulse.Outcome.Handled);
assert.equal(counter.state, pulse.State.High);
