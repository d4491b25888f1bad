/* The handshake: the bench's settings, and the ports that follow from them. */
#include <string.h>

#include "zloop_internal.h"

enum {
  KEY_PINS = 1,
  KEY_SAFE,
  KEY_POLL,
  KEY_WATCHDOG,
  KEY_REFERENCE,
  KEY_I2C,
  KEY_SPI,
  KEY_REGISTERS
};
enum { NOT_GIVEN = 0xFF, THOUSAND = 1000 };

#define MILLI 1000UL
#define DEFAULT_POLL (10 * MILLI)
#define DEFAULT_WATCHDOG (500 * MILLI)

static char lower(char c) { return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c; }

/* The position of a word, counted from 1, in a constant list in which a space ends each; or 0. */
static uint8_t choice(zloop_bytes typed, const char *words) {
  for (uint8_t position = 1; ZLOOP_TEXT_AT(words); position++, words++) {
    const uint8_t *at = typed.at;
    bool same = true;
    for (; ZLOOP_TEXT_AT(words) != ' '; words++) {
      same = same && at < typed.end && lower((char)*at++) == ZLOOP_TEXT_AT(words);
    }
    if (same && at == typed.end) return position;
  }
  return 0;
}

static int find_pin(const zloop_hardware *hardware, zloop_bytes typed) {
  for (uint8_t pin = 0; pin < hardware->pin_count; pin++) {
    const char *name = hardware->pins[pin].name;
    const uint8_t *at = typed.at;
    while (*name && at < typed.end && lower(*name) == lower((char)*at)) name++, at++;
    if (!*name && at == typed.end) return pin;
  }
  return -1;
}

/* Takes a number below 100,000 with up to three decimals, in thousandths, and leaves its unit. */
static uint32_t take_thousandths(zloop_bytes *text) {
  uint32_t value = 0;
  uint16_t weight = THOUSAND;
  bool fraction = false;
  for (; text->at < text->end; text->at++) {
    uint8_t digit = (uint8_t)(*text->at - '0');
    if (!fraction && (*text->at == '.' || *text->at == ',')) {
      fraction = true;
    } else if (digit > 9 || value >= 10000 * MILLI || weight == 1) {
      break;
    } else if (fraction) {
      weight /= 10;
      value += (uint32_t)digit * weight;
    } else {
      value = value * 10 + digit * MILLI;
    }
  }
  while (text->at < text->end && *text->at == ' ') text->at++;
  return value;
}

static bool take_micros(zloop_bytes text, uint32_t least, uint32_t most, uint32_t *micros) {
  uint32_t value = take_thousandths(&text);
  uint8_t unit = choice(text, ZLOOP_TEXT("us ms s "));
  if (unit == 0 || (unit == 3 && value > most / THOUSAND)) return false;
  *micros = unit == 1 ? value / THOUSAND : unit == 2 ? value : value * THOUSAND;
  return *micros >= least && *micros <= most;
}

/* Each of the following gives the problem, or null. */

static const char *take_switch(zloop_bytes text, bool available, bool *on) {
  uint8_t word = choice(text, ZLOOP_TEXT("true false yes no on off "));
  *on = word & 1;
  if (!word) return ZLOOP_TEXT("must be true or false");
  return *on && !available ? ZLOOP_TEXT("is not offered by this board") : NULL;
}

static const char *take_setting(zloop_board *board, uint8_t key, zloop_bytes text, uint8_t shape) {
  switch (key) {
    case KEY_PINS:
    case KEY_SAFE:
      return shape == SHAPE_SECTION ? NULL
                                    : ZLOOP_TEXT("must be a section with a key for each pin");
    case KEY_POLL:
      return take_micros(text, MILLI, 500 * MILLI, &board->poll_micros)
                 ? NULL
                 : ZLOOP_TEXT("must be a time from 1ms to 500ms");
    case KEY_WATCHDOG:
      return take_micros(text, 300 * MILLI, 60000 * MILLI, &board->watchdog_micros)
                 ? NULL
                 : ZLOOP_TEXT("must be a time from 300ms to 60s");
    case KEY_REFERENCE:
      board->reference_millivolts = take_thousandths(&text);
      return board->reference_millivolts && choice(text, ZLOOP_TEXT(" v "))
                 ? NULL
                 : ZLOOP_TEXT("must be a voltage such as 4.95V");
    case KEY_I2C:
      return take_switch(text, board->hardware->i2c != NULL, &board->has_i2c);
    case KEY_SPI:
      return take_switch(text, board->hardware->spi != NULL, &board->has_spi);
    case KEY_REGISTERS:
      return take_switch(text, board->window != NULL, &board->has_registers);
    default:
      return ZLOOP_TEXT(
          "is unknown; a board has pins, safe, poll, watchdog, reference, i2c, spi and registers");
  }
}

static const char *take_pin(zloop_board *board, uint8_t section, zloop_bytes key,
                            zloop_bytes text) {
  int pin = find_pin(board->hardware, key);
  if (pin < 0) return ZLOOP_TEXT("is not one of the board's free pins");
  zloop_pin_state *state = &board->pins[pin];
  if (section == KEY_SAFE ? state->safe != NOT_GIVEN : state->role != ROLE_NONE) {
    return ZLOOP_TEXT("is given twice");
  }
  if (section == KEY_SAFE) {
    uint8_t word = choice(text, ZLOOP_TEXT("floating low high "));
    state->safe = word - 1;
    return word ? NULL : ZLOOP_TEXT("must be low, high or floating");
  }
  state->role =
      choice(text, ZLOOP_TEXT("input pullup interrupt interrupt-pullup analog output pwm select "));
  return state->role ? NULL
                     : ZLOOP_TEXT(
                           "must be input, pullup, interrupt, interrupt-pullup, analog, "
                           "output, pwm or select");
}

static const char *check_pin(zloop_board *board, uint8_t pin) {
  zloop_pin_state *state = &board->pins[pin];
  uint8_t role = state->role, can = board->hardware->pins[pin].abilities;
  if (state->safe == NOT_GIVEN) {
    state->safe = role == ROLE_SELECT ? ZLOOP_HIGH : ZLOOP_LOW;
  } else if (role != ROLE_OUTPUT && role != ROLE_PWM) {
    return ZLOOP_TEXT("has a safe state, so it must be an output or pwm pin");
  }
  if (role == ROLE_NONE) return NULL;
  if (board->has_i2c && (can & ZLOOP_USED_BY_I2C)) return ZLOOP_TEXT("is taken by i2c");
  if (board->has_spi && (can & ZLOOP_USED_BY_SPI)) return ZLOOP_TEXT("is taken by spi");
  if (board->has_spi && (can & ZLOOP_OUTPUT_WITH_SPI) &&
      (is_sensed(role) || state->safe == ZLOOP_FLOATING)) {
    return ZLOOP_TEXT("cannot be an input or float while spi is on");
  }
  if (role == ROLE_SELECT && !board->has_spi) return ZLOOP_TEXT("selects, so it needs spi: true");
  if (role == ROLE_ANALOG && !(can & ZLOOP_CAN_ANALOG)) return ZLOOP_TEXT("has no analog input");
  if (role == ROLE_PWM && !(can & ZLOOP_CAN_PWM)) return ZLOOP_TEXT("has no PWM");
  if (is_watched(role) && !(can & ZLOOP_CAN_INTERRUPT)) return ZLOOP_TEXT("has no interrupt");
  return NULL;
}

static void quote(zloop_mistake *mistake, zloop_bytes key) {
  uint8_t length = 0;
  /* Only ASCII, since a character that is cut in two would make the reply invalid. */
  for (; key.at < key.end && length < sizeof mistake->key - 1; key.at++) {
    mistake->key[length++] = *key.at < ' ' || *key.at > '~' ? '?' : (char)*key.at;
  }
  mistake->key[length] = '\0';
}

bool zloop_configure(zloop_board *board, zloop_bytes hello, zloop_mistake *mistake) {
  const zloop_hardware *hardware = board->hardware;
  memset(board->pins, 0, sizeof board->pins);
  for (uint8_t pin = 0; pin < hardware->pin_count; pin++) board->pins[pin].safe = NOT_GIVEN;
  board->poll_micros = DEFAULT_POLL;
  board->watchdog_micros = DEFAULT_WATCHDOG;
  board->reference_millivolts = hardware->reference_millivolts;
  board->has_i2c = board->has_spi = board->has_registers = false;

  /* Only the two sections of pins have children, and those follow their parent. */
  uint8_t section = 0;
  for (zloop_field field; zloop_next(&hello, &field);) {
    if (field.number != HELLO_SETTING) continue;
    zloop_bytes key = zloop_bytes_of(field.bytes, SETTING_KEY);
    zloop_bytes text = zloop_bytes_of(field.bytes, SETTING_TEXT);
    quote(mistake, key);
    if (zloop_value_of(field.bytes, SETTING_PARENT)) {
      mistake->problem = take_pin(board, section, key, text);
    } else {
      section = choice(key, ZLOOP_TEXT("pins safe poll watchdog reference i2c spi registers "));
      mistake->problem =
          take_setting(board, section, text, (uint8_t)zloop_value_of(field.bytes, SETTING_SHAPE));
    }
    if (mistake->problem) return false;
  }
  for (uint8_t pin = 0; pin < hardware->pin_count; pin++) {
    strcpy(mistake->key, hardware->pins[pin].name);
    mistake->problem = check_pin(board, pin);
    if (mistake->problem) return false;
  }
  return true;
}

static void put_constant(zloop_writer *out, uint8_t number, const char *constant) {
  uint16_t text = zloop_begin(out, number);
  zloop_put_text(out, constant);
  zloop_end(out, text);
}

static void put_name(zloop_writer *out, uint8_t number, const char *name) {
  uint16_t text = zloop_begin(out, number);
  zloop_put_chars(out, name);
  zloop_end(out, text);
}

static void describe_pin(const zloop_board *board, zloop_writer *out, uint8_t pin) {
  const zloop_pin_state *state = &board->pins[pin];
  uint16_t port = zloop_begin(out, is_driven(state->role) ? ITS_INPUT : ITS_OUTPUT);
  put_name(out, INFO_NAME, board->hardware->pins[pin].name);
  bool number = state->role == ROLE_ANALOG || state->role == ROLE_PWM;
  zloop_put_nonzero(out, INFO_KIND, number ? NUMBER : LEVEL);
  if (state->role == ROLE_ANALOG) put_constant(out, INFO_UNIT, ZLOOP_TEXT("V"));
  if (state->role == ROLE_PWM) zloop_put_nonzero(out, INFO_DELIVERY, DELIVERY_DUTY);
  uint16_t initial = zloop_begin(out, INFO_INITIAL);
  if (is_sensed(state->role)) {
    zloop_put_reading(board, out, pin);
  } else if (number) {
    zloop_put_double(out, NUMBER, state->last.duty);
  } else {
    zloop_put_varint(out, LEVEL, state->safe == ZLOOP_HIGH);
  }
  zloop_end(out, initial);
  zloop_end(out, port);
}

static void describe_bus(zloop_writer *out, const char *name, uint8_t input, uint8_t output) {
  for (uint8_t side = ITS_INPUT; side <= ITS_OUTPUT; side++) {
    uint16_t port = zloop_begin(out, side);
    put_constant(out, INFO_NAME, name);
    zloop_put_nonzero(out, INFO_KIND, side == ITS_INPUT ? input : output);
    zloop_end(out, port);
  }
}

void zloop_describe(zloop_board *board, zloop_writer *out) {
  uint16_t description = zloop_begin(out, REPLY_DESCRIPTION);
  zloop_put_nonzero(out, ITS_VERSION, PROTOCOL_VERSION);
  put_constant(out, ITS_TYPE, ZLOOP_TEXT("board"));
  zloop_put_nonzero(out, ITS_KIND, KIND_PERIPHERAL);
  for (uint8_t pin = 0; pin < board->hardware->pin_count; pin++) {
    if (board->pins[pin].role != ROLE_NONE) describe_pin(board, out, pin);
  }
  if (board->has_i2c) describe_bus(out, ZLOOP_TEXT("i2c"), I2C_COMMAND, I2C_REPLY);
  if (board->has_spi) describe_bus(out, ZLOOP_TEXT("spi"), SPI_FRAME, SPI_REPLY);
  for (uint8_t i = 0; board->has_registers && i < board->window->count; i++) {
    const zloop_register *declared = &board->window->registers[i];
    uint16_t info = zloop_begin(out, ITS_REGISTER);
    put_name(out, REGISTER_NAME, declared->name);
    zloop_put_nonzero(out, REGISTER_OFFSET, declared->offset);
    zloop_put_nonzero(out, REGISTER_SIZE, declared->size);
    zloop_end(out, info);
  }
  zloop_put_varint(out, ITS_STEP, (uint64_t)board->poll_micros * PICOS_PER_MICRO);
  zloop_end(out, description);
}
