import gate;
static import pulse;

final class Host : Hooks!int {
    string[] seen;

    bool isReal(Machine!int machine) { return machine.data == 50; }
    void bank(Machine!int machine) { assert(machine.send(Event.push) == Outcome.queued); }
    void greet(Machine!int machine) { seen ~= [machine.previousState.name, machine.nextState.name]; }
    void hum(Machine!int machine) { seen ~= "hum"; }

    void beep(Machine!int machine, long times, string length) {
        assert(times == 2);
        seen ~= length;
    }

    void onTransition(State source, State target, string label) {
        if (source == State.wide && target == State.halfOpen) {
            seen ~= label;
        }
    }
}

final class NoHooks : pulse.Hooks!() {}

void main() {
    auto host = new Host;
    auto machine = new Machine!int(host);
    machine.start();
    assert(machine.send(Event.push) == Outcome.ignored);
    assert(machine.send(Event.pull) == Outcome.forbidden);
    assert(machine.send(Event.coin, 1) == Outcome.undefined);
    try {
        machine.send(Event.jam);
    } catch (MachineException error) {
        assert(error.fault == Fault.divisionByZero);
        host.seen ~= error.state.name;
    }

    assert(machine.send(Event.coin, 50) == Outcome.handled);
    assert(machine.isActive(State.open) && machine.activeStates == [State.halfOpen]);
    Snapshot saved = machine.snapshot();
    machine.tick();
    machine.elapse(2000);
    assert(machine.variables.passes == 5);
    machine.send(Event.powerOff);
    assert(machine.isDone);
    machine.restore(saved);
    assert(machine.state.path == "Open/Half open" && Event.powerOff.name == "power off");
    assert(allEvents.length == 6 && host.seen == ["Shut", "Shut", "Open", "push", "hum", "short"]);

    auto counter = new pulse.Machine!()(new NoHooks);
    counter.start();
    counter.cycle();
    assert(counter.cycle([pulse.Event.edge]) == pulse.Outcome.handled && counter.state == pulse.State.high);
}
