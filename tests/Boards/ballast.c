/* The constants of a large firmware. Linked before an export, they push its tables past the first 64 kB of flash. */
#include "board.h"

const uint8_t first_ballast[32767] BOARD_FLASH = {1};
const uint8_t second_ballast[32767] BOARD_FLASH = {2};
