"""The screen on which a lab or an experiment is done."""
