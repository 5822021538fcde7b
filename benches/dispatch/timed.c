// Times the machine in HEADER, which is compiled apart so that no hook is inlined.

#define _POSIX_C_SOURCE 199309L
#include HEADER

#include <stdio.h>
#include <time.h>

static unsigned long actions;

void deck_do_step(deck_machine *machine)
{
    (void)machine;
    actions++;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

int main(void)
{
    const deck_event kinds[] = {DECK_EVENT_PLAY, DECK_EVENT_PAUSE, DECK_EVENT_STOP, DECK_EVENT_EJECT};
    deck_event events[256];
    unsigned long seed = 1;
    for (int index = 0; index < 256; index++) {
        seed = seed * 75 % 65537;
        events[index] = kinds[seed / 7 % 4];
    }
    deck_machine machine;
    deck_start(&machine);
    double best = 1e9;
    for (int round = 0; round < 300; round++) {
        const double start = now();
        for (int index = 0; index < 10240; index++) {
            deck_send(&machine, events[index % 256]);
        }
        const double each = (now() - start) / 10240;
        best = each < best ? each : best;
    }
    printf("%-32s%10.2f ns %12lu actions\n", TITLE, best, actions);
    return 0;
}
