// The least firmware around the machine in HEADER: events come from a port, and actions go to one.

#include HEADER

#include <avr/io.h>

static deck_machine running;

void deck_do_step(deck_machine *machine)
{
    (void)machine;
    PORTB++;
}

int main(void)
{
    deck_start(&running);
    for (;;) {
        deck_send(&running, (deck_event)PIND);
    }
}
