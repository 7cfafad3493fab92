// The words round the map: the paper's Step and its counters, a heading, the values, a table of moves.

class PanelView {
  constructor(data, chart) {
    this.data = data;
    this.title = html("div", { class: "title" });
    this.chips = data.steps.map((_, step) => html("span", {}, `${step}`));
    this.counters = html("div", { class: "counters" });
    this.values = html("div", { class: "values" });
    this.header = html("div", { class: "header" });
    this.rows = html("div", { class: "rows" });
    this.hasSteps = data.extras.includes("steps");
    const steps = html("div", { class: "steps", role: "group", "aria-label": "The paper's Steps" }, ...this.chips);
    // These go over the map, which has more height to spare than the table and the chart.
    this.overMap = [...(this.hasSteps ? [steps, this.counters] : []), ...(data.constraint ? [this.values] : [])];
    const parts = [this.title, ...(data.constraint ? [] : [this.values]), this.header, this.rows];
    this.element = html("div", { class: "panel" }, ...parts, chart);
    this.element.classList.toggle("constrained", Boolean(data.constraint));
    this.digits = data.constraint?.digits ?? [3];
  }

  // The columns fit the whole run, so that they stay put. If any move needs two lines, each gets two.
  resize() {
    const { frames, labels, marks } = this.data;
    const { fontSize, fontFamily } = getComputedStyle(this.header);
    const ruler = Object.assign(html("canvas").getContext("2d"), { font: `bold ${fontSize} ${fontFamily}` });
    const rivals = frames.flatMap((frame) => frame.rivals);
    const column = (name, text) => {
      const kinds = new Set(rivals.map((rival) => text(rival).replace(/\d/g, "0")));
      const width = Math.max(0, ...[...kinds].map((words) => ruler.measureText(words).width));
      this.element.style.setProperty(name, `${Math.ceil(width)}px`);
    };
    column("--score", ([, , z]) => written(Number(z), this.digits[0]));
    column("--mark", ([, , , mark]) => marks[mark] ?? "");
    if (this.data.constraint) column("--held", ([, , , , held, below]) => this.heldText({ held, below }));
    ruler.font = `${fontSize} ${fontFamily}`;
    const widths = labels.map((words) => ruler.measureText(`+${words} `).width);
    const room = this.header.firstChild.clientWidth;
    this.rows.classList.toggle("two-lines", rivals.some(([add, drop]) => (widths[add] ?? 0) + (widths[drop] ?? 0) > room));
  }

  drawFrame(frame, value, best, edges) {
    const { constraint } = this.data;
    const rows = frame.rivals.map(([add, drop, z, mark, held, below]) => ({ add, drop, z: Number(z), mark, held, below }));
    const columns = [rows.length === 1 ? ["move made", HINTS.made] : ["candidate moves", HINTS.offers]];
    if (constraint) {
      const [name, held] = constraint.names;
      const heldHint = `The constrained quantity, whose floor is ${written(constraint.floor, this.digits[1])}. ▽ means below it.`;
      const values = [
        [name, written(value, this.digits[0]), "The quantity that the search minimises, without any penalty."],
        ["best feasible", written(best, this.digits[0]), HINTS.feasible],
        [held, this.heldText(frame), heldHint],
      ];
      const hint = frame.weight === "Infinity" ? HINTS.barring : HINTS.inUse;
      this.draw([frame.title, hint], values, [...columns, ["score", HINTS.score], [held, heldHint]], rows, frame);
    } else {
      const values = [this.standing(frame, value, edges)];
      if (best !== null) values.push(["best z", written(best), HINTS.best]);
      const after = edges < this.data.nodes.length - 1 ? `${HINTS.after} ${HINTS.tooFew}` : HINTS.after;
      this.draw(this.heading(frame), values, [...columns, ["z", after]], rows, frame);
    }
    if (!rows.length) this.rows.append(html("div", { class: "soft" }, "No moves were compared here."));
  }

  heading({ title, phase, step }) {
    const words = this.hasSteps && Number.isInteger(step) ? `Step ${step}: ${title}` : title[0]?.toUpperCase() + title.slice(1);
    return [title ? words : "", (this.data.extras.includes("phases") && PHASE_HINTS.get(phase)) || HINTS.heading];
  }

  // A forest's z is huge only because it pays for too few edges, so it is counted instead.
  standing(frame, z, edges) {
    const needed = this.data.nodes.length - 1;
    if (frame.tree) return ["z", written(z), HINTS.z];
    if (edges > needed) return [`z with ${edges - needed} extra edge${edges > needed + 1 ? "s" : ""}`, written(z), HINTS.extra];
    return ["edges", edges < needed ? `${edges} of ${needed}` : `${edges}, with a cycle`, HINTS.forest];
  }

  heldText({ held, below }) {
    return written(numberOrNull(held), this.digits[1]) + (below ? "\u00a0▽" : "");
  }

  // A value is [name, text, hint], a column [name, hint], and a row { add, drop, z, mark, onClick, onPoint }.
  draw([title, hint], values, columns, rows, { step, via = [], counters = [] } = {}) {
    const pair = ([name, text, meaning]) => explain(html("span", {}, `${name} `, html("b", { "data-value": name }, text)), meaning);
    explain(this.title, hint).textContent = title;
    this.chips.forEach((chip, i) => {
      chip.className = i === step ? "now" : via.includes(i) ? "passed" : "";
      chip.ariaCurrent = i === step ? "step" : null;
      const state = { now: " The search is here.", passed: " The search has just passed through it." }[chip.className] ?? "";
      explain(chip, `Step ${i} of the paper: ${this.data.steps[i].replace(/[^?]$/, "$&.")}${state}`);
    });
    this.counters.replaceChildren(...Object.entries(COUNTERS).map(([name, meaning], i) => pair([name, `${counters[i] ?? "–"}`, meaning])));
    this.values.replaceChildren(...values.map(pair));
    this.header.replaceChildren(...columns.map(([name, meaning]) => explain(html("span", {}, name), meaning)));
    this.rows.replaceChildren(...rows.map((row) => this.row(row)));
  }

  row({ add = -1, drop = -1, z, mark = "", held, below, onClick, onPoint }) {
    const { labels, marks, constraint } = this.data;
    const parts = [["+", "Add", add], ["−", "Remove", drop]].filter(([, , edge]) => edge >= 0);
    const row = html(
      onClick ? "button" : "div",
      { class: `row ${mark}`, "data-add": add, "data-drop": drop },
      html("span", { class: "move" }, ...parts.flatMap(([sign, , edge]) => [html("span", {}, sign + labels[edge]), " "])),
      html("span", { class: "z" }, z === undefined ? "" : written(z, this.digits[0])),
      ...(constraint ? [html("span", { class: "held" }, this.heldText({ held, below }))] : []),
      mark ? explain(html("span", { class: "mark" }, marks[mark]), HINTS[mark]) : html("span"),
    );
    if (onClick) row.addEventListener("click", onClick);
    if (onPoint) for (const type of ["pointerenter", "focus"]) row.addEventListener(type, onPoint);
    return explain(row, parts.map(([, verb, edge]) => `${verb} ${labels[edge]}.`).join(" "));
  }
}
