"""LTI 1.3: launches from an LMS, links that an instructor picks, and scores that flow back."""
