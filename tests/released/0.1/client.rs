mod gate;
mod pulse;

use gate::{Error, Event, Fault, Machine, Outcome, SharedMachine, Snapshot, State, Variables};

#[derive(Default)]
struct Host(Vec<String>);

impl gate::Hooks<u32> for Host {
    fn is_real(&mut self, machine: &Machine<u32>) -> bool {
        machine.data() == Some(&50)
    }
    fn bank(&mut self, machine: &mut Machine<u32>) {
        machine.raise(Event::Push);
        machine.raise_with(Event::Pull, 1);
    }
    fn greet(&mut self, machine: &mut Machine<u32>) {
        self.0.push(format!("{}>{}", machine.previous_state(), machine.next_state()));
    }
    fn hum(&mut self, _: &mut Machine<u32>) {
        self.0.push("hum".into());
    }
    fn beep(&mut self, _: &mut Machine<u32>, times: i64, length: &str) {
        self.0.push(format!("{times} {length}"));
    }
    fn on_transition(&mut self, source: State, target: State, label: &str) {
        if (source, target) == (State::Wide, State::HalfOpen) {
            self.0.push(label.into());
        }
    }
}

fn is_taken(outcome: Outcome) -> bool {
    match outcome {
        Outcome::Handled | Outcome::Queued => true,
        Outcome::Undefined | Outcome::Ignored | Outcome::Forbidden => false,
    }
}

fn main() -> Result<(), Error> {
    let (mut machine, mut host) = (Machine::new(), Host::default());
    machine.start(&mut host)?;
    assert_eq!(machine.send(&mut host, Event::Push)?, Outcome::Ignored);
    assert_eq!(machine.send(&mut host, Event::Pull)?, Outcome::Forbidden);
    assert_eq!(machine.send_with(&mut host, Event::Coin, 1)?, Outcome::Undefined);
    let jam = Error { fault: Fault::DivisionByZero, state: State::Shut };
    assert_eq!(machine.send(&mut host, Event::Jam), Err(jam));

    assert!(is_taken(machine.send_with(&mut host, Event::Coin, 50)?));
    assert!(machine.is_active(State::Open) && machine.state() == State::HalfOpen);
    assert_eq!(machine.active_states().collect::<Vec<_>>(), [State::HalfOpen]);
    let saved: Snapshot = machine.snapshot();
    machine.tick(&mut host)?;
    machine.elapse(&mut host, 2000)?;
    assert_eq!(machine.variables, Variables { passes: 5 });
    machine.send(&mut host, Event::PowerOff)?;
    assert!(machine.is_done());
    machine.restore(&saved);
    assert_eq!((machine.state().name(), machine.state().path()), ("Half open", "Open/Half open"));
    assert_eq!((State::Wide.parent(), Event::PowerOff.name()), (State::Open, "power off"));
    assert!(State::ALL.contains(&State::Shut) && Event::ALL.contains(&Event::Coin));
    assert_eq!(host.0, ["Shut>Open", "push", "hum", "2 short"]);

    let shared = SharedMachine::start(Host::default())?;
    shared.send(Event::Push)?;
    assert_eq!(shared.with(|machine, _| machine.state()), shared.state());

    let mut counter = pulse::Machine::<()>::new();
    assert!(counter.start(&mut ()).is_ok() && counter.cycle(&mut (), &[]).is_ok());
    assert_eq!(counter.cycle(&mut (), &[pulse::Event::Edge]), Ok(pulse::Outcome::Handled));
    assert_eq!(counter.state(), pulse::State::High);
    Ok(())
}
