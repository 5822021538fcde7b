#include <cassert>
#include <string>

#include "gate.hpp"
#include "pulse.hpp"

using gate::Event;
using gate::Outcome;
using gate::State;
using Machine = gate::Machine<int>;

struct Host final : gate::Hooks<int> {
    std::string seen;

    void note(std::string_view text) { seen.append(text).append(","); }
    bool is_real(const Machine &machine) override { return *machine.data() == 50; }
    void bank(Machine &machine) override { assert(machine.send(Event::Push) == Outcome::Queued); }
    void greet(Machine &machine) override {
        note(gate::name(machine.previous_state()));
        note(gate::name(machine.next_state()));
    }
    void hum(Machine &) override { note("hum"); }
    void beep(Machine &, std::int64_t times, std::string_view length) override {
        assert(times == 2);
        note(length);
    }
    void on_transition(State source, State target, std::string_view label) override {
        if (source == State::Wide && target == State::HalfOpen) {
            note(label);
        }
    }
};

struct NoHooks {};

int main() {
    const int slug = 1, coin = 50;
    Host host;
    Machine machine(host);
    machine.start();
    assert(machine.send(Event::Push) == Outcome::Ignored);
    assert(machine.send(Event::Pull) == Outcome::Forbidden);
    assert(machine.send(Event::Coin, &slug) == Outcome::Undefined);
    machine.send(Event::Jam);
    assert(machine.error() == gate::Fault::DivisionByZero && machine.error_state() == State::Shut);

    assert(machine.send(Event::Coin, &coin) == Outcome::Handled && machine.error() == gate::Fault::None);
    assert(machine.is_active(State::Open) && machine.state() == State::HalfOpen);
    machine.for_each_active_state([](State state) { assert(state == State::HalfOpen); });
    const gate::Snapshot saved = machine.snapshot();
    machine.tick();
    machine.elapse(2000);
    assert(machine.variables.passes == 5);
    machine.send(Event::PowerOff);
    assert(machine.is_done());
    machine.restore(saved);
    assert(gate::path(machine.state()) == "Open/Half open" && gate::name(Event::PowerOff) == "power off");
    assert(gate::all_events.size() == 6 && host.seen == "Shut,Open,push,hum,short,");

    gate::SharedMachine<int> shared(host);
    shared.start();
    assert(shared.send(Event::Push) == Outcome::Ignored);
    assert(shared.with([](Machine &locked) { return locked.state(); }) == shared.state());

    NoHooks none;
    pulse::Machine<void, NoHooks> counter(none);
    counter.start();
    counter.cycle();
    assert(counter.cycle({pulse::Event::Edge}) == pulse::Outcome::Handled && counter.state() == pulse::State::High);
}
