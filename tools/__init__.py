"""What `run.py` runs. None of this is part of the installed library."""
