/* The machine that runs the tests. */
#include "board.h"

#include <stdio.h>

void board_print(char character)
{
    putchar(character);
}

int main(void)
{
    run();
    return 0;
}
