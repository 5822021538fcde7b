import java.util.ArrayList;
import java.util.List;

public final class Client implements Gate.Hooks<Integer> {
    private final List<String> seen = new ArrayList<>();

    @Override
    public boolean isReal(Gate<Integer> machine) {
        return machine.data() == 50;
    }

    @Override
    public void bank(Gate<Integer> machine) {
        check(machine.send(Gate.Event.PUSH) == Gate.Outcome.QUEUED);
    }

    @Override
    public void greet(Gate<Integer> machine) {
        seen.add(machine.previousState().label + ">" + machine.nextState().label);
    }

    @Override
    public void hum(Gate<Integer> machine) {
        seen.add("hum");
    }

    @Override
    public void beep(Gate<Integer> machine, long times, String length) {
        seen.add(times + " " + length);
    }

    @Override
    public void onTransition(Gate.State source, Gate.State target, String label) {
        if (source == Gate.State.WIDE && target == Gate.State.HALF_OPEN) {
            seen.add(label);
        }
    }

    private static void check(boolean holds) {
        if (!holds) {
            throw new AssertionError();
        }
    }

    public static void main(String[] arguments) {
        Client host = new Client();
        Gate<Integer> machine = new Gate<>(host);
        machine.start();
        check(machine.send(Gate.Event.PUSH) == Gate.Outcome.IGNORED);
        check(machine.send(Gate.Event.PULL) == Gate.Outcome.FORBIDDEN);
        check(machine.send(Gate.Event.COIN, 1) == Gate.Outcome.UNDEFINED);
        try {
            machine.send(Gate.Event.JAM);
        } catch (Gate.MachineException error) {
            check(error.fault == Gate.Fault.DIVISION_BY_ZERO);
            host.seen.add(error.state.label);
        }

        check(machine.send(Gate.Event.COIN, 50) == Gate.Outcome.HANDLED);
        check(machine.isActive(Gate.State.OPEN) && machine.activeStates().toString().equals("[HALF_OPEN]"));
        Gate.Snapshot saved = machine.snapshot();
        machine.tick();
        machine.elapse(2000);
        check(machine.variables.passes == 5);
        machine.send(Gate.Event.POWER_OFF);
        check(machine.isDone());
        machine.restore(saved);
        check(machine.state().path.equals("Open/Half open") && machine.state().parent == Gate.State.OPEN);
        check(Gate.Event.POWER_OFF.label.equals("power off"));
        check(host.seen.toString().equals("[Shut, Shut>Open, push, hum, 2 short]"));

        Gate.SharedMachine<Integer> shared = new Gate.SharedMachine<>(host);
        shared.start();
        check(shared.send(Gate.Event.PUSH) == Gate.Outcome.IGNORED && shared.with(Gate::state) == shared.state());

        Pulse<Void> counter = new Pulse<>(new Pulse.Hooks<Void>() {});
        counter.start();
        counter.cycle();
        check(counter.cycle(Pulse.Event.EDGE) == Pulse.Outcome.HANDLED && counter.state() == Pulse.State.HIGH);
    }
}
