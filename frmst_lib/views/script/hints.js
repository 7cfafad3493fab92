// What each label means, and how it says so: to a mouse, to a screen reader and to a finger.

const HINTS = {
  back: "Go back one move. Key: left arrow.",
  next: "Make the next move. Key: right arrow.",
  play: "Run through the moves, or pause. Key: Space.",
  speed: "How many moves Play makes in a second.",
  phase: "Jump to the first move of the next phase. Key: down arrow.",
  improvement: "Jump to the next tree that is better than all before it. Key: up arrow.",
  residence: "Show, as the width of a band, how many of the trees so far each edge has been in.",
  game: "Make your own moves from this tree, and try to beat the search. Press again to leave.",
  tooLarge: "This covariance is too large to score your moves in the page.",
  undo: "In Your move, take back your last choice.",
  full: "Fill the screen, or go back.",
  slider: "Drag to any move. Keys: Home and End.",
  position: "How many moves have been made, and how many there are.",

  tree: "Thick lines are the edges chosen after this move. Thin lines are the others.",
  enters: "An edge that this move added.",
  leaves: "An edge that this move dropped.",
  cycle: "The cycle that this move created or broke. A tree has no cycle, so one of its edges must go.",
  ban: "An edge with a box is tabu: it may neither enter nor leave for that many more moves.",
  heat: "The wider the band, the more of the trees so far have held this edge.",

  z: "The objective function. The higher z is, the more likely the tree is to meet the goal.",
  best: "The highest z of any spanning tree so far.",
  forest: "These edges do not join all the nodes yet. Only a spanning tree can count as the best.",
  extra: "More edges than a spanning tree has. Their z is scored, but cannot count as the best.",
  yours: "The z of the tree that you have made.",
  target: "The highest z that the search reached in its whole run.",

  offers: "The best candidates for this move, best first. The edge with + enters, and the edge with − leaves.",
  after: "The z that each move would lead to.",
  tooFew: "It is high only because these edges are too few for a tree, and so cost little.",
  choices: "Click a row, or its edge on the map.",
  chosen: "This move was made.",
  tabu: "Not allowed: it uses an edge that entered or left recently.",
  aspirated: "Made although it is tabu, because it beats the best tree so far.",
  forced: "Made although it is tabu, as happens when no other move is allowed.",
  barred: "Not allowed: it leads below the floor.",

  feasible: "The lowest value so far among the trees that are not below the floor.",
  floor: "The least that the constraint allows.",
  below: "Hatching and hollow triangles mark the trees below the floor. They cannot count as the best.",
  score: "The objective in use after each move, with any penalty. Lower is better.",
  inUse: "The objective by which this move was chosen. The shortfall is how far a tree lies below the floor, and the number before it is the penalty's weight.",
  barring: "The objective by which this move was chosen. Moves that lead below the floor are barred.",

  heading: "What kind of move this is. An improving move raises z, and a worsening move lowers it.",
  whole: "The whole run. The frame marks the moves that are charted above. Click to jump.",
};

const COUNTERS = {
  NISmall: "Small oscillations in a row that found no new best tree.",
  NILarge: "Large oscillations in a row that found no new best tree.",
  k: "Whole oscillation procedures since the last intensification.",
  UNRIter: "Intensifications since the last new best tree. The search ends when there are too many.",
};

const PHASE_HINTS = new Map([
  ["start", "The search begins, and gets its first tree."],
  ["first improvement", "Local search: take the first move found that raises z."],
  ["best improvement", "Tabu search: take the best move that is allowed, even if it lowers z. The paper calls this best improvement."],
  ["oscillation", "Add extra edges, and then drop edges until a tree is left."],
  ["small oscillation", "Add a few extra edges, and then drop edges until a tree is left."],
  ["large oscillation", "Add many extra edges, and then drop edges until a tree is left."],
  ["diversification", "Swap the most used edges for the least used, to reach a new region."],
  ["intensification", "Build a tree from the edges that the elite trees share."],
  ["path relinking", "Move from one elite tree to another, and keep the best tree between."],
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
