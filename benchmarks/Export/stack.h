/* Measures how deep the calls between PAINT_STACK() and stack_used() go. */
#include <stdint.h>

#define PAINT 0x5C

extern uint8_t __bss_end[];

#ifdef __AVR__
/* It points at the next free byte. */
#define STACK_POINTER() ((uint8_t *)SP + 1)
#else
#define STACK_POINTER() __extension__({ uint8_t *sp; __asm__ volatile("mov %0, sp" : "=r"(sp)); sp; })
#endif

#define PAINT_STACK(top) for (volatile uint8_t *free = __bss_end; free < (top); free++) *free = PAINT

/* The lowest byte that no longer holds the paint shows it. */
__attribute__((always_inline)) static inline uint32_t stack_used(volatile uint8_t *top)
{
    volatile uint8_t *deepest = __bss_end;
    while (*deepest == PAINT) {
        deepest++;
    }
    return (uint32_t)(top - deepest);
}
