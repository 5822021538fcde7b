"""Generated Python beside transitions."""

import time
from collections.abc import Callable, Sequence
from typing import TypeVar

import flat
import nested
from transitions import Machine
from transitions.extensions import HierarchicalMachine

Event = TypeVar("Event")
KINDS = ["play", "pause", "stop", "eject"]
actions = 0


class Hooks(flat.Hooks[None], nested.Hooks[None]):
    def step(self, machine: object = None) -> None:
        global actions
        actions += 1


def measure(name: str, kinds: Sequence[Event], send: Callable[[Event], object]) -> None:
    global actions
    actions, best = 0, float("inf")
    events = [kinds[pow(75, index + 1, 65537) // 7 % 4] for index in range(256)]
    for _ in range(100):
        start = time.perf_counter_ns()
        for event in events:
            send(event)
        best = min(best, (time.perf_counter_ns() - start) / 256)
    print(f"{name:32}{best:10.2f} ns {actions:12} actions")


def measure_peer(name: str, machine: Machine, rows: str) -> None:
    for row in f"{rows}, Stopped eject Open, Open eject Stopped".split(", "):
        source, event, target = row.split()
        machine.add_transition(event, source, target, before=hooks.step)
    measure(name, [getattr(machine, kind) for kind in KINDS], lambda trigger: trigger())


hooks = Hooks()
for title, module in [("flat", flat), ("nested", nested)]:
    generated = module.Machine(hooks)
    generated.start()
    measure(f"Python {title}", [module.Event[kind.upper()] for kind in KINDS], generated.send)

measure_peer(
    "Python flat, transitions",
    Machine(states=["Stopped", "Playing", "Paused", "Open"], initial="Stopped", ignore_invalid_triggers=True),
    "Stopped play Playing, Playing pause Paused, Paused play Playing, Playing stop Stopped, Paused stop Stopped",
)
active = {
    "name": "Active",
    "children": ["Playing", "Paused"],
    "initial": "Playing",
    "on_enter": hooks.step,
    "on_exit": hooks.step,
}
measure_peer(
    "Python nested, transitions",
    HierarchicalMachine(states=["Stopped", "Open", active], initial="Stopped", ignore_invalid_triggers=True),
    "Stopped play Active, Active_Playing pause Active_Paused, Active_Paused play Active_Playing, Active stop Stopped",
)
