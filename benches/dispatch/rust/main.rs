//! Generated Rust beside a hand-written `match`, statig and smlang. `../run` builds it.
//!
//! Each implementation is a separate function, so that the position of its loop in the binary does
//! not depend on the others.

#[rustfmt::skip]
mod flat;
#[rustfmt::skip]
mod flat_lean;
#[rustfmt::skip]
mod nested;
#[rustfmt::skip]
mod nested_lean;

use std::hint::black_box;
use std::time::Instant;

use statig::blocking::{IntoStateMachine, IntoStateMachineExt};

#[derive(Clone, Copy)]
pub enum Key {
    Play,
    Pause,
    Stop,
    Eject,
}

pub struct Counter(u64);

impl Counter {
    #[inline(never)]
    fn count(&mut self) {
        self.0 = black_box(self.0 + 1);
    }
}

/// Prints the best of several rounds, and the number of actions in all of them.
fn measure<E: Copy>(name: &str, kinds: [E; 4], mut send: impl FnMut(E) -> u64) {
    let mut seed = 1_u32;
    let mut next = || {
        seed = seed * 75 % 65537;
        kinds[seed as usize / 7 % 4]
    };
    let events: Vec<E> = (0..256).map(|_| next()).collect();
    let (mut best, mut actions) = (f64::MAX, 0);
    for _ in 0..200 {
        let start = Instant::now();
        for _ in 0..40 {
            for &event in black_box(&events) {
                actions = send(event);
            }
        }
        best = best.min(start.elapsed().as_secs_f64() * 1e9 / 10240.0);
    }
    println!("{name:32}{best:10.2} ns {actions:12} actions");
}

const KEYS: [Key; 4] = [Key::Play, Key::Pause, Key::Stop, Key::Eject];

macro_rules! generated {
    ($($module:ident),*) => {$(
        impl $module::Hooks for Counter {
            fn step(&mut self, _: &mut $module::Machine) {
                self.count();
            }
        }

        #[inline(never)]
        fn $module(name: &str) {
            use $module::{Event, Machine};
            let (mut machine, mut counter) = (Machine::new(), Counter(0));
            let _ = machine.start(&mut counter);
            measure(name, [Event::Play, Event::Pause, Event::Stop, Event::Eject], |event| {
                let _ = machine.send(&mut counter, event);
                counter.0
            });
        }
    )*};
}

generated!(flat, flat_lean, nested, nested_lean);

#[derive(Clone, Copy)]
enum Mode {
    Stopped,
    Playing,
    Paused,
    Open,
}

#[inline(never)]
fn by_hand<const NESTED: bool>(name: &str) {
    let (mut mode, mut counter) = (Mode::Stopped, Counter(0));
    measure(name, KEYS, |key| {
        let (next, crosses) = match (mode, key) {
            (Mode::Stopped, Key::Play) => (Mode::Playing, true),
            (Mode::Stopped, Key::Eject) => (Mode::Open, false),
            (Mode::Playing, Key::Pause) => (Mode::Paused, false),
            (Mode::Paused, Key::Play) => (Mode::Playing, false),
            (Mode::Playing | Mode::Paused, Key::Stop) => (Mode::Stopped, true),
            (Mode::Open, Key::Eject) => (Mode::Stopped, false),
            _ => return counter.0,
        };
        counter.count();
        if NESTED && crosses {
            counter.count();
        }
        mode = next;
        counter.0
    });
}

struct Deck<const NESTED: bool>(Counter);

struct Active;

impl<const NESTED: bool> IntoStateMachine for Deck<NESTED> {
    type State = Mode;
    type Superstate<'a> = Active;
    type Event<'a> = Key;
    type Context<'a> = ();

    fn initial() -> Mode {
        Mode::Stopped
    }
}

impl<const NESTED: bool> statig::blocking::State<Deck<NESTED>> for Mode {
    fn call_handler(
        &mut self,
        deck: &mut Deck<NESTED>,
        key: &Key,
        _: &mut (),
    ) -> statig::Outcome<Mode> {
        let next = match (*self, key) {
            (Mode::Stopped, Key::Play) | (Mode::Paused, Key::Play) => Mode::Playing,
            (Mode::Stopped, Key::Eject) => Mode::Open,
            (Mode::Playing, Key::Pause) => Mode::Paused,
            (Mode::Playing | Mode::Paused, Key::Stop) if !NESTED => Mode::Stopped,
            (Mode::Open, Key::Eject) => Mode::Stopped,
            _ => return statig::Outcome::Super,
        };
        deck.0.count();
        statig::Outcome::Transition(next)
    }

    fn superstate(&mut self) -> Option<Active> {
        (NESTED && matches!(self, Mode::Playing | Mode::Paused)).then_some(Active)
    }
}

impl<const NESTED: bool> statig::blocking::Superstate<Deck<NESTED>> for Active {
    fn call_handler(
        &mut self,
        deck: &mut Deck<NESTED>,
        key: &Key,
        _: &mut (),
    ) -> statig::Outcome<Mode> {
        let Key::Stop = key else { return statig::Outcome::Super };
        deck.0.count();
        statig::Outcome::Transition(Mode::Stopped)
    }

    fn call_entry_action(&mut self, deck: &mut Deck<NESTED>, _: &mut ()) {
        deck.0.count();
    }

    fn call_exit_action(&mut self, deck: &mut Deck<NESTED>, _: &mut ()) {
        deck.0.count();
    }
}

#[inline(never)]
fn with_statig<const NESTED: bool>(name: &str) {
    let mut machine = Deck::<NESTED>(Counter(0)).uninitialized_state_machine().init();
    measure(name, KEYS, |key| {
        machine.handle(&key);
        machine.0.0
    });
}

smlang::statemachine! {
    derive_events: [Clone, Copy],
    transitions: {
        *Stopped + Play / step = Playing,
        Playing + Pause / step = Paused,
        Paused + Play / step = Playing,
        Playing | Paused + Stop / step = Stopped,
        Stopped + Eject / step = Open,
        Open + Eject / step = Stopped,
    }
}

impl StateMachineContext for Counter {
    fn step(&mut self) -> Result<(), ()> {
        self.count();
        Ok(())
    }
}

#[inline(never)]
fn with_smlang(name: &str) {
    let mut machine = StateMachine::new(Counter(0));
    measure(name, [Events::Play, Events::Pause, Events::Stop, Events::Eject], |event| {
        let _ = machine.process_event(event);
        machine.context().0
    });
}

fn main() {
    by_hand::<false>("Rust flat, by hand");
    flat_lean("Rust flat, no queue");
    flat("Rust flat");
    with_statig::<false>("Rust flat, statig");
    with_smlang("Rust flat, smlang");
    by_hand::<true>("Rust nested, by hand");
    nested_lean("Rust nested, no queue");
    nested("Rust nested");
    with_statig::<true>("Rust nested, statig");
}
