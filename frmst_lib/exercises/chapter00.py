"""The tour."""

from .questions import Question

QUESTIONS = {
    "0.a": Question(
        "No tree has a lower mean cost than this one. Could a tree with a higher mean cost "
        "succeed more often?",
        right=(
            "Yes, if its cost varies less",
            "A tree fails when its cost is unusually high. A tree whose cost is rarely very high "
            "can be better, even if its mean is higher.",
        ),
        wrong=[
            (
                "No, the lowest mean is furthest below the limit",
                "Its mean is furthest below the limit, but a rise in rents can still take the "
                "cost above it. How much the cost varies also matters.",
            ),
            (
                "No, high and low costs cancel over eleven edges",
                "The three leased edges depend on one market, so they are all expensive at the "
                "same time. Their costs do not cancel.",
            ),
        ],
    ),
    "0.b": Question(
        "The search has ended. What does it tell us about the tree that it found?",
        right=(
            "It is the best of the trees that the search visited",
            "A search can guarantee no more than this. To know that no tree is better, we need a "
            "proof.",
        ),
        wrong=[
            (
                "It is the best of all trees, since no single move improves it",
                "That only makes it a local optimum. A better tree could be several moves away.",
            ),
            (
                "It is the best of all trees, since many moves found no better one",
                "That is a good sign, but it is not a proof. A search may visit some trees many "
                "times and never visit others.",
            ),
        ],
    ),
}
