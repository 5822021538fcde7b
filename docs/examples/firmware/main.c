// The charger on QEMU's board lm3s6965evb. On its serial port, `p` plugs it in, `u` unplugs it, and
// a line with a number is a sample.

#include <string.h>

#include "charger.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART_DATA REGISTER(0x4000C000)
#define UART_FLAGS REGISTER(0x4000C018)
#define UART_INTERRUPTS REGISTER(0x4000C038)
#define SYSTICK_CONTROL REGISTER(0xE000E010)
#define SYSTICK_RELOAD REGISTER(0xE000E014)
#define INTERRUPTS_ENABLED REGISTER(0xE000E100)

enum { UART_IRQ = 5, UART_IS_EMPTY = 0x10, UART_ON_RECEIVE = 0x10, CYCLES_IN_A_MILLISECOND = 12500 };

static charger_machine charger;
static charger_inbox inbox;
static volatile uint32_t now;

static void print(const char *text)
{
    while (*text != '\0') {
        UART_DATA = *text++;
    }
}

static void print_number(unsigned number)
{
    if (number >= 10) {
        print_number(number / 10);
    }
    UART_DATA = '0' + number % 10;
}

void charger_do_measure(charger_machine *machine) { print("measure\n"); }
int8_t charger_get_temperature(const charger_machine *machine) { return 21; }

void charger_do_set_current(charger_machine *machine, uint16_t ma)
{
    print_number(ma);
    print(" mA\n");
}

void charger_do_show(charger_machine *machine, charger_light light)
{
    static const char *const lights[] = {"off\n", "amber\n", "green\n", "red\n"};
    print(lights[light]);
}

static void on_systick(void) { now++; }

static void on_uart(void)
{
    static uint16_t mv;
    while ((UART_FLAGS & UART_IS_EMPTY) == 0) {
        const char letter = UART_DATA;
        if (letter == 'p') {
            charger_post_plug(&inbox);
        } else if (letter == 'u') {
            charger_post_unplug(&inbox);
        } else if (letter == '\n') {
            charger_post_sample(&inbox, mv);
            mv = 0;
        } else {
            mv = 10 * mv + (letter - '0');
        }
    }
}

static void run_forever(void)
{
    uint32_t seen = now;
    charger_start(&charger);
    for (;;) {
        // Time comes first, so that a timer which an event starts gets its whole length.
        const uint32_t passed = now - seen;
        seen += passed;
        charger_elapse(&charger, passed);
        if (charger_error(&charger) != CHARGER_OK || charger_run(&charger, &inbox) != CHARGER_OK) {
            print(charger_take_lost(&inbox) > 0 ? "events were lost\n" : "fault\n");
        }

        // With interrupts off, none can come between the test and the sleep. One still ends the sleep.
        __asm__ volatile("cpsid i" ::: "memory");
        while (!charger_has_posted(&inbox) && now - seen < charger_next_timer(&charger)) {
            __asm__ volatile("wfi; cpsie i; isb; cpsid i" ::: "memory");
        }
        __asm__ volatile("cpsie i" ::: "memory");
    }
}

extern char zeros_start[], zeros_end[], stack_top[];

static void on_reset(void)
{
    memset(zeros_start, 0, zeros_end - zeros_start);
    SYSTICK_RELOAD = CYCLES_IN_A_MILLISECOND - 1;
    SYSTICK_CONTROL = 7;
    UART_INTERRUPTS = UART_ON_RECEIVE;
    INTERRUPTS_ENABLED = 1 << UART_IRQ;
    run_forever();
}

__attribute__((section(".vectors"), used)) static const void *const vectors[] = {
    stack_top, on_reset, [15] = on_systick, [16 + UART_IRQ] = on_uart,
};
