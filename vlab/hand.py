"""What a lab's solve.py imports: nothing of the solver. These names are public."""

from vlab.labs.bench.table import Table, interpolate
from vlab.labs.format.method import mistake

__all__ = ["Table", "interpolate", "mistake"]
