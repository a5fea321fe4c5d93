/* Stands in for the header of the ESP8266's Arduino core, whose linker script leaves these sections in flash. */
#define PROGMEM __attribute__((section(".irom.text")))

/* The core reads in assembly, so the compiler cannot fold a table into a constant of its own. */
#define pgm_read_byte(address) (*(const volatile uint8_t *)(address))
#define pgm_read_word(address) (*(const volatile uint16_t *)(address))
