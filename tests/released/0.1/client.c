#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "gate.h"
#include "pulse.h"

static char seen[100];

static void note(const char *text)
{
    strcat(strcat(seen, text), ",");
}

bool gate_if_is_real(const gate_machine *machine)
{
    return *(const int *)gate_data(machine) == 50;
}

void gate_do_bank(gate_machine *machine)
{
    assert(gate_send(machine, GATE_EVENT_PUSH) == GATE_QUEUED);
}

void gate_do_greet(gate_machine *machine)
{
    note(gate_state_name(gate_previous_state(machine)));
    note(gate_state_name(gate_next_state(machine)));
}

void gate_do_hum(gate_machine *machine)
{
    (void)machine;
    note("hum");
}

void gate_do_beep(gate_machine *machine, int64_t times, const char *length)
{
    assert(machine->variables.passes == 5 && times == 2);
    note(length);
}

void gate_on_transition(const gate_machine *machine, gate_state source, gate_state target, const char *label)
{
    (void)machine;
    if (source == GATE_STATE_WIDE && target == GATE_STATE_HALF_OPEN) {
        note(label);
    }
}

int main(void)
{
    const int slug = 1, coin = 50;
    const pulse_event edge = PULSE_EVENT_EDGE;
    gate_machine machine;
    gate_snapshot saved;
    gate_state active[GATE_NUMBER_OF_STATES];
    pulse_machine counter;

    gate_start(&machine);
    assert(gate_send(&machine, GATE_EVENT_PUSH) == GATE_IGNORED);
    assert(gate_send(&machine, GATE_EVENT_PULL) == GATE_FORBIDDEN);
    assert(gate_send_with(&machine, GATE_EVENT_COIN, &slug) == GATE_UNDEFINED);
    gate_send(&machine, GATE_EVENT_JAM);
    assert(gate_error(&machine) == GATE_FAULT_DIVISION_BY_ZERO && gate_error_state(&machine) == GATE_STATE_SHUT);

    assert(gate_send_with(&machine, GATE_EVENT_COIN, &coin) == GATE_HANDLED && gate_error(&machine) == GATE_OK);
    assert(gate_is_active(&machine, GATE_STATE_OPEN) && gate_current_state(&machine) == GATE_STATE_HALF_OPEN);
    assert(gate_active_states(&machine, active, GATE_NUMBER_OF_STATES) == 1 && active[0] == GATE_STATE_HALF_OPEN);
    gate_save(&machine, &saved);
    gate_tick(&machine);
    gate_elapse(&machine, 2000);
    gate_send(&machine, GATE_EVENT_POWER_OFF);
    assert(gate_is_done(&machine));
    gate_restore(&machine, &saved);
    assert(strcmp(gate_state_path(gate_current_state(&machine)), "Open/Half open") == 0);
    assert(strcmp(gate_event_name(GATE_EVENT_POWER_OFF), "power off") == 0);
    assert(GATE_NUMBER_OF_EVENTS == 6 && GATE_QUEUE_CAPACITY == 16);
    assert(strcmp(seen, "Shut,Open,push,hum,short,") == 0);

    pulse_start(&counter);
    pulse_cycle(&counter, NULL, 0);
    assert(pulse_cycle(&counter, &edge, 1) == PULSE_HANDLED && pulse_current_state(&counter) == PULSE_STATE_HIGH);
    return 0;
}
