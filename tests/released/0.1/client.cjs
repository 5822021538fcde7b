const assert = require("node:assert/strict");

const { createStateMachine } = require("./gate.harel.fsm.compiled.cjs");

const action = (name) => () => ({ updates: [1], outputs: [name] });
const machine = createStateMachine(
  {
    initialExtendedState: 0,
    actionFactories: Object.fromEntries(["bank", "greet", "hum", 'beep(2, "short")'].map((it) => [it, action(it)])),
    guards: { "is real?": (_, cents) => cents === 50 },
    updateState: (count, updates) => count + updates.length,
  },
  {},
);
assert.deepEqual(machine({ coin: 1 }), [null]);
assert.deepEqual(machine({ coin: 50 }), ["bank", "greet"]);
assert.equal(machine({ coin: 50 }), null);
assert.deepEqual(machine({ tick: undefined }), ["hum"]);
assert.deepEqual(machine.elapse(2000), ['beep(2, "short")']);
