/* A serial port at the link's speed. No call blocks for longer than it is told to. */
#ifndef CLI_SERIAL_PORT_H
#define CLI_SERIAL_PORT_H

#include <stddef.h>
#include <stdint.h>

/* Returns a descriptor, with the bytes that were waiting discarded. A fault ends the program. */
int serial_open(const char *path);

/* Returns the bytes read, 0 if none came in time or a signal did, or -1 if the port has gone. */
ptrdiff_t serial_read(int port, uint8_t *bytes, size_t room, int wait_ms);

/* Bytes that the port cannot take now are lost, as they may be on the wire. */
void serial_write(int port, const uint8_t *bytes, size_t count);

void serial_close(int port);

#endif
