"""main.py [ROW...]: prints the tables of the benchmarks, or some of their rows.

Times are the least CPU time, user and system, of whole processes. The status is 1 if a row could
not be run; an aim that is missed is only made bold. The tables are those of docs/figures.md."""

import sys
import tempfile
from pathlib import Path

import cores
import peers
import release
import scaling
import welding
from harness import TOOLS, Failure, print_heading, print_row

TABLES = (peers, release, cores, scaling, welding)


def main(wanted):
    names = [row.__name__ for table in TABLES for row in table.ROWS]
    names += [table.__name__ for table in TABLES]
    if not set(wanted) <= set(names):
        sys.exit("The rows and tables are: " + " ".join(names))
    status = 0
    for table in TABLES:
        rows = [row for row in table.ROWS if not wanted or {table.__name__, row.__name__} & wanted]
        if rows:
            print_heading(*table.HEADING)
        for row in rows:
            with tempfile.TemporaryDirectory(dir=TOOLS) as folder:
                try:
                    row(Path(folder))
                except (Failure, FileNotFoundError) as failure:
                    print_row(row.__name__, str(failure))
                    status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(set(sys.argv[1:])))
