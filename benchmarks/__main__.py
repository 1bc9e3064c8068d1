"""Run every benchmark, or those named: python -m benchmarks [NAME]..."""

import importlib
import os
import platform
import sys
import warnings

NAMES = (
    "solver",
    "synthesis",
    "startup",
    "animation",
    "grading",
    "classroom",
    "browsers",
    "causes",
    "codepages",
)


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in NAMES]:
        sys.exit(f"no benchmark named {unknown[0]}; there are {', '.join(NAMES)}")
    warnings.filterwarnings("ignore", message=".*deprecated", module="asyncssh")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in names or NAMES:
        print(f"\n{name}", flush=True)
        for figure in importlib.import_module(f"benchmarks.{name}").measure():
            print(f"  {figure}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
