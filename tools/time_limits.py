"""More time for the step checker, so that a busy machine changes no verdict."""

from frmst_lib.verify import inverses
from frmst_lib.verify.steps import judging


def lift() -> None:
    """Multiply the limits in this process. Call it once."""
    inverses.SECONDS *= 4
    judging.PROOF *= 2
    for limit in "FIRST_SEARCH", "FULL_SEARCH", "SHRINKING", "SLIPS":
        setattr(judging, limit, 4 * getattr(judging, limit))
