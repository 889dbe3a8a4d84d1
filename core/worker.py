"""What a process that `processes.py` starts runs first. Its arguments are its kind, and `--log` if it is to log."""

import sys

from .log import start_logging
from .processes import job_main, worker_main

if __name__ == "__main__":
    kind, *options = sys.argv[1:]
    if "--log" in options:
        start_logging()
    if kind == "job":
        job_main()
    else:
        worker_main()
