// Sends random events to a machine with the prefix `m`. With EMPTY, it is one that does nothing.
#include "m.h"

#ifndef STIMULUS
#define STIMULUS
#endif

m_machine machine;
static uint32_t seed = 1;

// Stands for every hook. A condition holds one time in four.
__attribute__((used, section(".hook"))) bool hook(void) { return (seed & 0x30000) == 0; }

void reset(void)
{
    m_start(&machine);
    for (int count = 0; count < EVENTS; count++) {
        seed = seed * 1103515245 + 12345;
        STIMULUS;
        m_send(&machine, (m_event)(((seed >> 24) * M_NUMBER_OF_EVENTS) >> 8));
    }
}
