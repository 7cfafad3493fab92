// What each label means, and how it says so: to a mouse, to a screen reader and to a finger.

const HINTS = {
  back: "Go back one move. Key: left arrow.",
  next: "Make the next move. Key: right arrow.",
  play: "Show the moves one after another, or pause. Key: Space.",
  speed: "How many moves Play makes in a second.",
  phase: "Jump to the first move of the next phase. Key: down arrow.",
  improvement: "Jump to the next tree that is better than all before it. Key: up arrow.",
  residence: "Show each edge's residence frequency, the number of trees so far that contained it, as the width of a band.",
  game: "Make your own moves from this tree, and try to find a better tree than the search. Press again to return to the search.",
  tooLarge: "The covariance matrix is too large for this page to evaluate your moves.",
  undo: "In Your move, undo your last choice.",
  full: "Switch to full screen, or back.",
  slider: "Drag to any move. Keys: Home and End.",
  position: "How many moves have been made, and how many there are.",

  tree: "Thick lines are the edges chosen after this move. Thin lines are the others.",
  enters: "An edge that this move added.",
  leaves: "An edge that this move removed.",
  cycle: "The edges that lie on a cycle, including a cycle that this move broke. A tree has no cycle, so one edge of each cycle must be removed.",
  ban: "An edge with a box is tabu: it may not be added or removed for that many more moves.",
  square: "An edge with a square is tabu: it may not be added or removed. Point at the edge to see for how many more moves.",
  heat: "The wider the band, the more of the trees so far have contained this edge.",

  z: "The objective function. The higher z is, the more likely the tree is to meet the goal.",
  best: "The z of the best solution so far, which is always a spanning tree.",
  forest: "These edges do not connect all the nodes. Only a spanning tree can be the best solution so far.",
  extra: "There are more edges than a spanning tree has. They have a z, but they are not a feasible solution.",
  yours: "The z of the tree that you have made.",
  target: "The highest z that the search reached in its whole run.",

  offers: "The best candidates for this move, best first. The edge with + is added, and the edge with − is removed.",
  made: "The move that was made. Any other candidates were not recorded. The edge with + is added, and the edge with − is removed.",
  after: "The z that each move would lead to.",
  tooFew: "It is high only because these edges are too few for a tree, and so cost little.",
  choices: "Click a row, or its edge on the map.",
  chosen: "This move was made.",
  tabu: "This move is not allowed, because one of its edges was added or removed recently and is still tabu.",
  aspirated: "This move is tabu, but it meets the aspiration criterion: it gives a tree better than the best solution so far.",
  forced: "This move was made although it is tabu, as happens when every move is tabu.",
  barred: "This move is not allowed, because it gives a tree below the floor.",

  feasible: "The lowest value so far among the trees that are not below the floor.",
  floor: "The lowest value that the constraint allows.",
  below: "Hatching and hollow triangles mark the trees below the floor. They are infeasible.",
  score: "The objective in use after each move, with any penalty. Lower is better.",
  inUse: "The objective by which this move was chosen. The shortfall is how far a tree lies below the floor, and the number before it is the penalty's weight.",
  barring: "The objective by which this move was chosen. Moves that lead below the floor are not allowed.",

  heading: "What kind of move this is. An improving move raises z, and a worsening move lowers it.",
  whole: "The whole run. The frame marks the moves that are charted above. Click to jump.",
};

const COUNTERS = {
  NISmall: "Small oscillations in a row that found no new best tree.",
  NILarge: "Large oscillations in a row that found no new best tree.",
  k: "Complete oscillation procedures since the last intensification.",
  UNRIter: "Intensifications since the last new best tree. The search ends when there are too many.",
};

const PHASE_HINTS = new Map([
  ["start", "The search builds its initial solution."],
  ["first improvement", "Local search: make the first move found that raises z, until the tree is a local optimum."],
  ["best improvement", "Tabu search: make the best move that is allowed, even if it lowers z. The paper calls this best improvement."],
  ["oscillation", "Add extra edges, and then remove edges until a tree is left."],
  ["small oscillation", "Add a few extra edges, and then remove edges until a tree is left."],
  ["large oscillation", "Add many extra edges, and then remove edges until a tree is left."],
  ["diversification", "Replace the most frequently used edges by rarely used ones, to reach a different part of the search space."],
  ["intensification", "Build a tree from the edges that most of the elite trees contain."],
  ["path relinking", "Move from one elite tree to another, and keep the best tree on the path."],
]);

function explain(element, hint) {
  element.title = hint;
  element.setAttribute("aria-description", hint);
  return element;
}

// One entry of a legend.
const key = (words, hint, ...marks) =>
  explain(html("span", {}, svg("svg", { viewBox: "0 0 30 22", "aria-hidden": true }, ...marks), words), hint);

const keyLine = (kind) => svg("path", { d: "M2 11H28", class: kind });

// A finger cannot hover, so a tap on a label shows its hint until the next tap.
function hintOnTap(root) {
  const bubble = html("div", { class: "hint", role: "tooltip" });
  root.addEventListener("pointerup", (event) => {
    bubble.remove();
    const label = event.target.closest("[aria-description]");
    if (event.pointerType !== "touch" || !label || label.closest("button, select, input")) return;
    bubble.textContent = label.title;
    bubble.style.bottom = `${root.getBoundingClientRect().bottom - label.getBoundingClientRect().top}px`;
    root.append(bubble);
  });
}
