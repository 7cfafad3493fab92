"""Closing the gap."""

from . import judges, own_proof
from . import proof_judges as proof
from .checker import Exercise
from .questions import Question

QUESTIONS = {
    "17.a": Question(
        "The highest line that we can prove lies below the chord. What follows?",
        right=(
            "Nothing yet, about any tree",
            "The line is a floor under the trees, and it may be far under them. The three towns "
            "have a shortfall of 1.38, and no tree below the chord.",
        ),
        wrong=[
            (
                "Some tree is better than ours",
                "On the three towns ours is the best, and the line falls short all the same. "
                "A mixture is enough to hold it down.",
            ),
            (
                "Some tree is below the chord",
                "Some point may be, but it can be a mixture. Look at the picture: none of the "
                "three towns' trees is below the chord.",
            ),
        ],
    ),
    "17.b": Question(
        "A case was closed when the best z was 0.9. Later we find a tree with z = 1.0. Must that "
        "case be examined again?",
        right=(
            "No: its trees had no more than 0.9",
            "So they cannot beat 1.0 either. A better tree lowers the curve, which makes every "
            "later case easier to close and leaves the earlier ones closed.",
        ),
        wrong=[
            (
                "Yes: its chord belonged to the old z",
                "It did, and the old chord was the higher one. Trees that clear it clear the new "
                "one too.",
            ),
            (
                "Only if it shares edges with the new tree",
                "Shared edges do not matter. We proved that every tree of the case has z ≤ 0.9, "
                "and that stays true whatever we find.",
            ),
        ],
    ),
    "17.c": Question(
        "In some case, an edge outside Kruskal's tree has a reduced cost above the shortfall. "
        "From which cases may we rule it out?",
        right=(
            "This one, and those later split from it",
            "The argument used this case's rules and this case's chord. Its halves inherit both, "
            "and no other case need do so.",
        ),
        wrong=[
            (
                "This one, and all that are still waiting",
                "A waiting case has other rules, or another stretch. There the edge may be the "
                "cheapest way round one that is ruled out.",
            ),
            (
                "None, until the halves have been examined",
                "There is no need to wait. We know already that every tree of this case with that "
                "edge clears the chord.",
            ),
        ],
    ),
    "17.d": Question(
        "A proof runs out of time, and a gap is left. What do we know of the tree in hand?",
        right=(
            "It may be the best, and is within the gap of it",
            "Every tree is in a closed case or a waiting one, so the bound holds at any moment. "
            "And the best tree is often in hand long before its proof is.",
        ),
        wrong=[
            (
                "It is not the best, but is within the gap of it",
                "It may well be the best. On the eight towns the best tree came in case 1, and "
                "the proof only in case 20.",
            ),
            (
                "It may be the best, but the gap is only a guess",
                "The gap is proven. Each waiting case has a line from its parent, and the bound "
                "is the highest z that any of those lines allows.",
            ),
        ],
    ),
}

EXERCISES = {
    "17.1": proof.proof_piece(
        own_proof.chord,
        proof.stretches,
        proof.audit_chord,
        "Both formulas stand just above. Try yours on the three towns: chord(28, 8**0.5, 2**0.5, "
        "8**0.5) should give 2/3 and 25.33.",
        "The height is g less z · lo · hi / (lo + hi), and the slope is a factor of that.",
    ),
    "17.2": proof.proof_piece(
        own_proof.lightest,
        proof.weighted_cases,
        proof.audit_lightest,
        "Start with rigged = weights.copy(). A list of edges can index it, as in rigged[inside] = "
        "weights.min() - 1. Afterwards, set(inside) <= set(tree) says whether all of them got in.",
        "Kruskal's algorithm takes the inside edges first, and refuses one only if they hold a "
        "cycle. It reaches the outside edges last, and takes one only if nothing else joins up the "
        "network. Either way the case is empty.",
    ),
    "17.3": proof.proof_piece(
        own_proof.highest_line,
        proof.sloped_cases,
        proof.audit_line,
        "The weights are c + s D + 2 s F y, and b is the tree's total weight less s times y · y. "
        "F @ y has one number for each edge.",
        "The tangent lies below the square for every tree, so it does for the trees of a case. "
        "Only Kruskal's algorithm has to know the rules.",
    ),
    "17.4": proof.proof_piece(
        own_proof.branch_and_bound,
        proof.starts,
        proof.audit_record,
        "The chord needs problem.g and problem.z(best). Each half is a tuple like the one that you "
        "popped, and [*inside, edge] is a new list with one edge more.",
        "Every tree stays in a waiting case until that case is closed, and a case is closed only "
        "when it holds nothing better than best. So when none is waiting, best is optimal.",
        proof.HALVES,
    ),
    "17.5": proof.proof_piece(
        own_proof.reduced_costs,
        proof.solved_cases,
        proof.audit_reduced_costs,
        "Start from np.full(len(weights), np.inf). An exchange is allowed if f is not in outside "
        "and e is not in inside. It adds weights[f] - weights[e], and is an offer for both edges.",
        "Each edge keeps the cheapest allowed exchange that it takes part in. An edge that takes "
        "part in none keeps inf, since no tree of the case treats it the other way.",
    ),
    "17.6": proof.proof_piece(
        own_proof.narrow,
        proof.short_cases,
        proof.audit_narrow,
        "np.flatnonzero(extra >= shortfall).tolist() lists the edges that can be decided. Each "
        "stays as Kruskal's tree has it.",
        "An edge that was decided before has the reduced cost inf, so it is decided again, the "
        "same way. There is no need to add the old lists to the new.",
    ),
    "17.7": Exercise(
        judges.formula(
            lambda: "z * (hi - lo)**2 / (4 * (lo + hi))",
            slips=[
                ("(hi - lo)**2 / 4", "That is the largest product. Multiply it by the slope."),
                (
                    "z * (hi - lo)**2 / (2 * (lo + hi))",
                    "Each of the two brackets is half the width.",
                ),
                ("-z * (hi - lo)**2 / (4 * (lo + hi))", "The chord is the higher of the two."),
            ],
        ),
        "Chord less curve is s · (sd - lo) · (hi - sd). Where is that product largest?",
        "It is largest halfway, where each bracket is (hi - lo)/2. The width is squared, so four "
        "stretches in place of one cut the error to about a sixteenth.",
        """
        z, lo, hi = sp.symbols("z lo hi")
        widest = z * (hi - lo) ** 2 / (4 * (lo + hi))
        """,
    ),
    "17.8": Exercise(
        judges.number(
            lambda: 1.2 + max(0.8 / 10, 1.2 / 20),
            slips=[
                (1.26, "That holds for the second case. A smaller shortfall can allow a higher z."),
                (
                    1.24,
                    "That divides by hi. A drop in mean is worth more at a low deviation.",
                ),
                (
                    1.34,
                    "A tree is in one case, so take the larger of the two gains, not their sum.",
                ),
            ],
        ),
        "A tree of a case has mean ≥ g - 1.2 · sd - shortfall. Put that in z = (g - mean) / sd.",
        "That gives z ≤ 1.2 + shortfall / sd, which is largest at sd = lo. The two cases allow "
        "1.28 and 1.26, and the bound is the higher.",
        "bound_so_far = 1.2 + 0.8 / 10",
    ),
    "17.9": proof.proof_piece(
        own_proof.trees_above,
        proof.thresholds,
        proof.audit_trees,
        "Start from your branch_and_bound. One chord from 0 to hi serves every case, so a case is "
        "just its two lists. When a case is down to one tree, score it.",
        "A case that clears the chord holds none of the trees that we want. Every other is split "
        "until one tree is left. That tree may lie between chord and curve, so its z is tested.",
    ),
}
