"""Prints the bytes and instructions that generated C takes on a Cortex-M0.

Usage: sizes.py HARELKIT [DIAGRAM [STIMULUS]], where STIMULUS is C that runs before each event.
"""

import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from unicorn import UC_ARCH_ARM, UC_HOOK_CODE, UC_MODE_MCLASS, UC_MODE_THUMB, Uc
from unicorn.arm_const import UC_ARM_REG_LR, UC_ARM_REG_SP

EVENTS = 2000
HOOK, END, RAM = 0x8000, 0x9000, 0x20000000
COMPILE = "arm-none-eabi-gcc -std=c99 -mcpu=cortex-m0 -mthumb -Os -fshort-enums -ffunction-sections -fdata-sections -I."
LINK = f"-nostartfiles --specs=nano.specs -Wl,--gc-sections,-e,reset,-u,hook,-u,memset,-Ttext=0,-Tdata={RAM:x},--section-start=.hook={HOOK:x}"
EMPTY = """#include "m.h"
void m_start(m_machine *machine) {}
m_outcome m_send(m_machine *machine, m_event event) { return M_HANDLED; }
"""
BUTTON = "machine.variables.held += 20; machine.variables.is_down = (count & 127) < 90"


class Cost(NamedTuple):
    flash: int
    ram: int
    instructions: int


def shell(command: str) -> str:
    return subprocess.run(command, shell=True, check=True, stdout=subprocess.PIPE, text=True).stdout


def instructions(symbols: dict[str, int]) -> int:
    """Those outside the hooks."""
    core = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
    for start, part in [(0, "-j .text -j .rodata -j .hook"), (RAM, "-j .data")]:
        shell(f"arm-none-eabi-objcopy -O binary {part} firmware image")
        core.mem_map(start, 0x20000)
        core.mem_write(start, Path("image").read_bytes())
    core.reg_write(UC_ARM_REG_SP, RAM + 0x20000)
    core.reg_write(UC_ARM_REG_LR, END | 1)
    addresses: list[int] = []
    core.hook_add(UC_HOOK_CODE, lambda _core, address, _size, _data: addresses.append(address))
    core.emu_start(symbols["reset"] | 1, END)
    return sum(address < HOOK for address in addresses)


def cost(source: str, stimulus: str) -> Cost:
    shell(f"{COMPILE} -c {source} -o machine.o")
    needed = shell("arm-none-eabi-nm -uj machine.o").split()
    hooks = [f"-Wl,--defsym,{name}=hook" for name in needed if not name.startswith(("__", "mem"))]
    shell(f"{COMPILE} -DEVENTS={EVENTS} '-DSTIMULUS={stimulus}' main.c machine.o {LINK} {' '.join(hooks)} -o firmware")
    rows = [line.split() for line in shell("arm-none-eabi-nm -S firmware").splitlines()]
    ram = next(int(row[1], 16) for row in rows if row[-1] == "machine")
    flash = int(shell("arm-none-eabi-size firmware").splitlines()[1].split()[0])
    return Cost(flash, ram, instructions({row[-1]: int(row[0], 16) for row in rows if len(row) > 2}))


def report(harelkit: str, diagram: str, stimulus: str = "") -> None:
    Path("empty.c").write_text(EMPTY)
    for options in ["--no-queue", "--queue 4", ""]:
        shell(f"'{harelkit}' export '{diagram}' --to c --name m -o . {options}")
        empty, full = cost("empty.c", stimulus), cost("m.c", stimulus)
        each = (full.instructions - empty.instructions) / EVENTS
        title = f"{Path(diagram).stem} {options}"
        print(f"{title:32}{full.flash - empty.flash:6} flash {full.ram:6} RAM {each:6.1f} instructions an event")


if len(sys.argv) > 2:
    report(*sys.argv[1:])
else:
    report(sys.argv[1], "button.puml", BUTTON)
    report(sys.argv[1], "menu.puml")
