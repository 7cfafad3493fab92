"""Exercises that check themselves. Each chapter's checks, hints and solutions are one module."""

from .checker import Feedback, check

__all__ = ["Feedback", "check"]
