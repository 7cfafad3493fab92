// Beside the map: the paper's Step, its counters, the values, and a table of moves.

const COUNTERS = ["NISmall", "NILarge", "k", "UNRIter"];

class PanelView {
  constructor(data, chart) {
    this.data = data;
    this.title = html("div", { class: "title" });
    this.chips = data.steps.map((name, step) => html("span", { title: name }, `${step}`));
    this.counters = html("div", { class: "counters" });
    this.values = html("div", { class: "values" });
    this.rows = html("div", { class: "rows" });
    const steps = html("div", { class: "steps" }, ...this.chips);
    // A reader's own loop has no Steps, and gives their room to the rest.
    const hasSteps = data.frames.some((frame) => frame.step !== null);
    const parts = [this.title, ...(hasSteps ? [steps, this.counters] : []), this.values, this.rows];
    this.element = html("div", { class: "panel" }, ...parts, chart);
  }

  drawFrame(frame, z, best) {
    const title = frame.step === null ? frame.phase : `Step ${frame.step}: ${frame.phase}`;
    const values = { [frame.tree ? "z" : "no tree; z"]: z, best };
    const rows = frame.rivals.map(([add, drop, value, mark]) => ({ add, drop, z: Number(value), mark }));
    this.draw(title, values, rows, frame);
    if (!rows.length) this.rows.append(html("div", { class: "soft" }, "No moves were compared here."));
  }

  // A row is { add, drop, z, mark, onClick }, with -1 for no edge.
  draw(title, values, rows, { step = null, via = [], counters = [] } = {}) {
    const pair = (name, value) => html("span", {}, `${name} `, html("b", { "data-value": name }, value));
    this.title.textContent = title;
    this.chips.forEach((chip, i) => (chip.className = i === step ? "now" : via.includes(i) ? "passed" : ""));
    this.counters.replaceChildren(...COUNTERS.map((name, i) => pair(name, `${counters[i] ?? "–"}`)));
    this.values.replaceChildren(...Object.entries(values).map(([name, z]) => pair(name, showZ(z))));
    this.rows.replaceChildren(...rows.map((row) => this.row(row)));
  }

  row({ add = -1, drop = -1, z, mark = "", onClick }) {
    const { labels } = this.data;
    const move = [add < 0 ? "" : `+${labels[add]}`, drop < 0 ? "" : `−${labels[drop]}`].join(" ").trim();
    const row = html(
      onClick ? "button" : "div",
      { class: `row ${mark}`, "data-add": add, "data-drop": drop, title: move },
      html("span", { class: "move" }, move),
      html("span", { class: "z" }, z === undefined ? "" : showZ(z)),
      html("span", { class: "mark" }, this.data.marks[mark] ?? ""),
    );
    if (onClick) row.addEventListener("click", onClick);
    return row;
  }
}
