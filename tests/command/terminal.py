"""Runs a command on a terminal until it has drawn two percentages, and prints what it drew."""

import os
import pty
import subprocess
import sys

screen, terminal = pty.openpty()
child = subprocess.Popen(sys.argv[1:], stderr=terminal)
os.close(terminal)
drawn = b""
try:
    while drawn.count(b"%") < 2 and (more := os.read(screen, 1000)):
        drawn += more
finally:
    child.kill()
sys.stdout.buffer.write(drawn)
