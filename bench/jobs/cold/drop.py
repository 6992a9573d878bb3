"""Drops files from the page cache."""
import os
import sys

for name in sys.argv[1:]:
    descriptor = os.open(name, os.O_RDONLY)
    os.fdatasync(descriptor)
    os.posix_fadvise(descriptor, 0, 0, os.POSIX_FADV_DONTNEED)
