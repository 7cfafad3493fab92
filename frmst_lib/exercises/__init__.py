"""Exercises and questions that check themselves. Each chapter's are one module."""

from .checker import Feedback, check
from .program import Program, load_program
from .questions import Question, ask

__all__ = ["Feedback", "Program", "Question", "ask", "check", "load_program"]
