/* QEMU's micro:bit, which has the instructions of a Cortex-M0+ and faults on a misaligned access. */
#include "board.h"

enum { SYS_WRITEC = 0x03, SYS_EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

extern uint32_t stack_top[];

static void semihost(uintptr_t operation, uintptr_t argument)
{
    register uintptr_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

void board_print(char character)
{
    semihost(SYS_WRITEC, (uintptr_t)&character);
}

/* QEMU starts with RAM cleared, and the linker script refuses initialized data, so there is nothing to set up. */
void on_reset(void)
{
    run();
    semihost(SYS_EXIT, APPLICATION_EXIT);
}

static void on_fault(void)
{
    semihost(SYS_EXIT, RUN_TIME_ERROR);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {on_reset, on_fault, on_fault}};
