/* The board's end of the serial link. docs/reference/board.md gives the frames and their rules. */
#ifndef ZLOOP_LINK_H
#define ZLOOP_LINK_H

#include <stdbool.h>
#include <stdint.h>

/* The longest request or reply, in bytes. Define it alike for every file to change it. */
#ifndef ZLOOP_MESSAGE_SIZE
#define ZLOOP_MESSAGE_SIZE 640
#endif

enum { ZLOOP_FRAME_HEADER = 3, ZLOOP_FRAME_PAYLOAD = 48, ZLOOP_FRAME_CHECK = 4 };

typedef enum {
  ZLOOP_LINK_NOTHING,
  ZLOOP_LINK_HEARD,  /* the host is alive */
  ZLOOP_LINK_OVER,   /* the conversation so far has ended */
  ZLOOP_LINK_REQUEST /* call zloop_link_reply before passing in another byte */
} zloop_link_event;

typedef struct {
  void (*send)(uint8_t byte);
  uint8_t frame[ZLOOP_FRAME_HEADER + ZLOOP_FRAME_PAYLOAD + ZLOOP_FRAME_CHECK];
  uint8_t frame_length;
  uint32_t crc; /* of the frame so far */
  bool escaped, overlong, open, replying;
  uint16_t sequence;
  /* The request, and then the reply in its place. */
  uint8_t message[ZLOOP_MESSAGE_SIZE];
  uint16_t length;
  uint16_t offset; /* of the part of the reply that was sent last */
  bool too_long;   /* the request did not fit */
} zloop_link;

void zloop_link_init(zloop_link *link, void (*send)(uint8_t byte));
zloop_link_event zloop_link_receive(zloop_link *link, uint8_t byte);

/* Answers the request with the first `length` bytes of `message`. */
void zloop_link_reply(zloop_link *link, uint16_t length);

#endif
