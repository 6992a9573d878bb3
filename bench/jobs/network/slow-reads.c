// Preloaded, it makes every read of the file $SLOW_FILE wait 1 ms, as over a network. Reads on different threads overlap.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

static struct stat slow_file;

__attribute__((constructor)) static void find_slow_file(void) {
  const char *name = getenv("SLOW_FILE");
  if (!name || stat(name, &slow_file) != 0) abort();
}

static void wait_if_slow(int descriptor) {
  struct stat file;
  if (fstat(descriptor, &file) == 0 && file.st_ino == slow_file.st_ino && file.st_dev == slow_file.st_dev) usleep(1000);
}

#define DELAYED(name, parameters, arguments)       \
  ssize_t name parameters {                        \
    static ssize_t(*real) parameters;              \
    if (!real) real = dlsym(RTLD_NEXT, #name);     \
    wait_if_slow(fd);                              \
    return real arguments;                         \
  }

DELAYED(read, (int fd, void *into, size_t size), (fd, into, size))
DELAYED(readv, (int fd, const struct iovec *parts, int count), (fd, parts, count))
DELAYED(pread, (int fd, void *into, size_t size, off_t at), (fd, into, size, at))
DELAYED(pread64, (int fd, void *into, size_t size, off64_t at), (fd, into, size, at))
DELAYED(preadv, (int fd, const struct iovec *parts, int count, off_t at), (fd, parts, count, at))
DELAYED(preadv64, (int fd, const struct iovec *parts, int count, off64_t at), (fd, parts, count, at))
