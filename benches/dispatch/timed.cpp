// Generated C++ beside Boost.MSM.

#include <boost/msm/back/state_machine.hpp>
#include <boost/msm/front/functor_row.hpp>
#include <boost/msm/front/state_machine_def.hpp>
#include <chrono>
#include <cstdio>

#include "flat.hpp"
#include "nested.hpp"

namespace {

namespace front = boost::msm::front;
template <class Front> using Back = boost::msm::back::state_machine<Front>;

unsigned long actions;

[[gnu::noipa]] void count() { actions++; }

template <class Send> void measure(const char *name, Send send) {
    unsigned events[256], seed = 1;
    for (unsigned &event : events) {
        seed = seed * 75 % 65537;
        event = seed / 7 % 4;
    }
    double best = 1e9;
    actions = 0;
    for (int round = 0; round < 2000; round++) {
        const auto start = std::chrono::steady_clock::now();
        for (int index = 0; index < 10240; index++) {
            send(events[index % 256]);
        }
        const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
        best = std::min(best, time.count() / 10240);
    }
    std::printf("%-32s%10.2f ns %12lu actions\n", name, best, actions);
}

struct Hooks {
    template <class Machine> void step(Machine &) { count(); }
};

template <class Machine, class Event> void generated(const char *name) {
    const Event kinds[] = {Event::Play, Event::Pause, Event::Stop, Event::Eject};
    Hooks hooks;
    Machine machine(hooks);
    machine.start();
    measure(name, [&](unsigned kind) { machine.send(kinds[kind]); });
}

struct Play {};
struct Pause {};
struct Stop {};
struct Eject {};
struct Stopped : front::state<> {};
struct Playing : front::state<> {};
struct Paused : front::state<> {};
struct Open : front::state<> {};

struct Step {
    template <class... Context> void operator()(Context &&...) { count(); }
};
template <class From, class Event, class To> using Row = front::Row<From, Event, To, Step>;

template <class Self> struct Definition : front::state_machine_def<Self> {
    using no_exception_thrown = int;
    template <class Machine, class Event> void no_transition(const Event &, Machine &, int) {}
};

struct Flat : Definition<Flat> {
    using initial_state = Stopped;
    using transition_table = boost::mpl::vector<Row<Stopped, Play, Playing>, Row<Playing, Pause, Paused>,
        Row<Paused, Play, Playing>, Row<Playing, Stop, Stopped>, Row<Paused, Stop, Stopped>,
        Row<Stopped, Eject, Open>, Row<Open, Eject, Stopped>>;
};

struct Active : Definition<Active> {
    using initial_state = Playing;
    using transition_table = boost::mpl::vector<Row<Playing, Pause, Paused>, Row<Paused, Play, Playing>>;
    template <class Event, class Machine> void on_entry(const Event &, Machine &) { count(); }
    template <class Event, class Machine> void on_exit(const Event &, Machine &) { count(); }
};

struct Nested : Definition<Nested> {
    using initial_state = Stopped;
    using transition_table = boost::mpl::vector<Row<Stopped, Play, Back<Active>>, Row<Back<Active>, Stop, Stopped>,
        Row<Stopped, Eject, Open>, Row<Open, Eject, Stopped>>;
};

template <class Front> void with_msm(const char *name) {
    Back<Front> machine;
    machine.start();
    measure(name, [&](unsigned kind) {
        switch (kind) {
            case 0: return machine.process_event(Play{});
            case 1: return machine.process_event(Pause{});
            case 2: return machine.process_event(Stop{});
            default: return machine.process_event(Eject{});
        }
    });
}

} // namespace

int main() {
    generated<flat::Machine<void, Hooks>, flat::Event>("C++ flat");
    with_msm<Flat>("C++ flat, Boost.MSM");
    generated<nested::Machine<void, Hooks>, nested::Event>("C++ nested");
    with_msm<Nested>("C++ nested, Boost.MSM");
}
