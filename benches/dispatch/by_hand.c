// The two machines as a person would write them, under the names of generated code.
// With NESTED, entering and leaving Active are actions too.

#include "by_hand.h"

void deck_start(deck_machine *machine)
{
    machine->state = STOPPED;
}

static void go(deck_machine *machine, unsigned char next, int crosses)
{
    deck_do_step(machine);
    if (NESTED && crosses) {
        deck_do_step(machine);
    }
    machine->state = next;
}

void deck_send(deck_machine *machine, deck_event event)
{
    switch (machine->state) {
        case STOPPED:
            if (event == DECK_EVENT_PLAY) go(machine, PLAYING, 1);
            else if (event == DECK_EVENT_EJECT) go(machine, OPEN, 0);
            break;
        case PLAYING:
            if (event == DECK_EVENT_PAUSE) go(machine, PAUSED, 0);
            else if (event == DECK_EVENT_STOP) go(machine, STOPPED, 1);
            break;
        case PAUSED:
            if (event == DECK_EVENT_PLAY) go(machine, PLAYING, 0);
            else if (event == DECK_EVENT_STOP) go(machine, STOPPED, 1);
            break;
        case OPEN:
            if (event == DECK_EVENT_EJECT) go(machine, STOPPED, 0);
            break;
    }
}
