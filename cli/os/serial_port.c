#include "serial_port.h"

#include "diagnostics.h"
#include "pep/link.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#if defined(B1000000) && PEP_LINK_BAUD == 1000000
static const speed_t SPEED = B1000000;
#else
static const speed_t SPEED = PEP_LINK_BAUD; /* the BSDs take the number itself */
#endif

/* Two readers would each get half of the bytes. */
static bool is_taken(int port) {
    const struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(port, F_SETLK, &whole) != 0 && (errno == EACCES || errno == EAGAIN);
}

static bool make_raw(int port) {
    struct termios mode;
    if (tcgetattr(port, &mode) != 0) {
        return false;
    }
    mode.c_iflag = mode.c_oflag = mode.c_lflag = 0;
    mode.c_cflag = CS8 | CREAD | CLOCAL;
    mode.c_cc[VMIN] = 1; /* so that reading 0 bytes can only mean a hang-up */
    mode.c_cc[VTIME] = 0;
    return cfsetispeed(&mode, SPEED) == 0 && cfsetospeed(&mode, SPEED) == 0 &&
           tcsetattr(port, TCSANOW, &mode) == 0 && tcflush(port, TCIOFLUSH) == 0;
}

int serial_open(const char *path) {
    const int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (port < 0) {
        fail(EXIT_NO_RESULT, "cannot open %s: %s%s", path, strerror(errno),
             errno == EACCES ? "; serial ports usually belong to the group dialout" : "");
    }
    if (!isatty(port)) {
        fail(EXIT_NO_RESULT, "%s is not a serial port", path);
    }
    if (is_taken(port)) {
        fail(EXIT_NO_RESULT, "%s is in use by another program", path);
    }
    if (!make_raw(port)) {
        fail(EXIT_NO_RESULT, "cannot set %s to %d baud: %s", path, PEP_LINK_BAUD, strerror(errno));
    }
    return port;
}

ptrdiff_t serial_read(int port, uint8_t *bytes, size_t room, int wait_ms) {
    struct pollfd watched = {.fd = port, .events = POLLIN};
    if (poll(&watched, 1, wait_ms) <= 0) {
        return 0;
    }
    const ssize_t count = read(port, bytes, room);
    if (count < 0 && (errno == EAGAIN || errno == EINTR) && watched.revents == POLLIN) {
        return 0;
    }
    return count > 0 ? count : -1;
}

void serial_write(int port, const uint8_t *bytes, size_t count) {
    const ssize_t written = write(port, bytes, count);
    (void)written; /* a port that has gone shows at the next read */
}

void serial_close(int port) {
    close(port);
}
