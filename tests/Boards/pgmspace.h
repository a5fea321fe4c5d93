/* Stands in for the header of the ESP8266's Arduino core, whose linker script leaves these sections in flash. */
#define PROGMEM __attribute__((section(".irom.text")))
#define pgm_read_byte(address) (*(address))
#define pgm_read_word(address) (*(address))
