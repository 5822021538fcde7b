import pulse
from gate import Event, Fault, Hooks, Machine, MachineError, Outcome, SharedMachine, Snapshot, State

seen = []


class Host(Hooks[int]):
    def is_real(self, machine):
        return machine.data == 50

    def bank(self, machine):
        assert machine.send(Event.PUSH) == Outcome.QUEUED

    def greet(self, machine):
        seen.extend([machine.previous_state.label, machine.next_state.label])

    def hum(self, machine):
        seen.append("hum")

    def beep(self, machine, times, length):
        seen.append(f"{times} {length}")

    def on_transition(self, source, target, label):
        if (source, target) == (State.WIDE, State.HALF_OPEN):
            seen.append(label)


machine = Machine(Host())
machine.start()
assert machine.send(Event.PUSH) == Outcome.IGNORED
assert machine.send(Event.PULL) == Outcome.FORBIDDEN
assert machine.send(Event.COIN, 1) == Outcome.UNDEFINED
try:
    machine.send(Event.JAM)
except MachineError as error:
    assert error.fault == Fault.DIVISION_BY_ZERO
    seen.append(error.state.label)

assert machine.send(Event.COIN, data=50) == Outcome.HANDLED
assert machine.is_active(State.OPEN) and machine.active_states == [State.HALF_OPEN]
saved: Snapshot = machine.snapshot()
machine.tick()
machine.elapse(2000)
assert machine.variables.passes == 5
machine.send(Event.POWER_OFF)
assert machine.is_done
machine.restore(saved)
assert (machine.state.path, Event.POWER_OFF.label) == ("Open/Half open", "power off")
assert seen == ["Shut", "Shut", "Open", "push", "hum", "2 short"], seen

shared = SharedMachine(Host())
shared.start()
assert shared.send(Event.PUSH) == Outcome.IGNORED and shared.state == State.SHUT

counter = pulse.Machine(pulse.Hooks())
counter.start()
counter.cycle()
assert counter.cycle([pulse.Event.EDGE]) == pulse.Outcome.HANDLED and counter.state == pulse.State.HIGH
