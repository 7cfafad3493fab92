// The network on its map, and the legend under it.

class GraphView {
  constructor(data, onEdge) {
    this.data = data;
    this.shapes = data.curves.map(([start, ...rest]) => `M${start}C${rest.join(" ")}`);
    this.edges = this.shapes.map((d, edge) => svg("path", { d, class: "edge", "data-edge": edge }));
    this.targets = this.shapes.map((d, edge) => {
      const title = svg("title", {}, data.labels[edge]);
      const target = svg("path", { d, class: "target", "data-target": edge }, title);
      target.addEventListener("click", () => onEdge(edge));
      return target;
    });
    this.onEdge = onEdge;
    const r = data.allNamed ? 6 : 3.5;
    const nodes = data.nodes.map(([cx, cy], i) =>
      svg("circle", { cx, cy, r, class: "node" }, svg("title", {}, data.names[i])),
    );
    this.names = data.namePlaces.map(([x, y], i) => svg("text", { x, y, class: "name" }, data.names[i]));
    this.heat = svg("g");
    this.halo = svg("g", { class: "halo" });
    this.badges = svg("g");
    this.canvas = svg(
      "svg",
      { viewBox: `0 0 ${data.size.join(" ")}`, role: "img", "aria-label": "The network" },
      this.heat, this.halo, ...this.edges, ...this.targets, ...nodes, ...this.names, this.badges,
    );
    this.canvas.classList.toggle("crowded", data.ends.length > 150);
    this.lastKey = html("span");
    this.element = html("div", { class: "graph" }, this.canvas, this.legend());
  }

  legend() {
    const key = (words, ...marks) =>
      html("span", {}, svg("svg", { viewBox: "0 0 30 22" }, ...marks), words);
    const line = (kind) => svg("path", { d: "M2 11H28", class: kind });
    this.tabuKey = key("tabu: moves left", badge([15, 11], "3", "tabu"));
    this.heatKey = key("residence", svg("path", { d: "M2 10L28 3V19L2 12Z", class: "wedge" }));
    return html(
      "div",
      { class: "legend" },
      key("tree", line("edge chosen")),
      key("enters", line("edge entering")),
      key("leaves", line("edge leaving")),
      key("cycle", svg("g", { class: "halo" }, line(""))),
      this.lastKey,
    );
  }

  // `badges` holds [edge, text, kind]; `residence` is null unless it was asked for.
  draw({ chosen, entering = [], leaving = [], cycle = [], badges = [], residence = null }) {
    const [entered, left] = [new Set(entering), new Set(leaving)];
    this.edges.forEach((path, edge) => {
      let kind = chosen.has(edge) ? "edge chosen" : "edge";
      if (entered.has(edge)) kind += " entering";
      if (left.has(edge)) kind += " leaving";
      if (path.getAttribute("class") !== kind) path.setAttribute("class", kind);
    });
    this.halo.replaceChildren(
      ...cycle.map((edge) => svg("path", { d: this.shapes[edge], "data-cycle": edge })),
    );
    this.drawHeat(residence);
    this.badges.replaceChildren(
      ...badges.map(([edge, text, kind]) => {
        const mark = badge(this.data.middles[edge], text, kind, this.data.allNamed ? 1 : 0.8);
        mark.dataset.badge = edge;
        mark.addEventListener("click", () => this.onEdge(edge));
        return mark;
      }),
    );
    if (!this.data.allNamed) {
      const moved = [...entering, ...leaving];
      const named = new Set(moved.length > 2 ? [] : moved.flatMap((edge) => this.data.ends[edge]));
      this.names.forEach((name, node) => (name.style.display = named.has(node) ? "" : "none"));
    }
    this.lastKey.replaceChildren(residence ? this.heatKey : this.tabuKey);
  }

  drawHeat(residence) {
    const most = Math.max(1, ...(residence ?? []));
    const bands = [...(residence ?? [])].flatMap((times, edge) => {
      const width = 2 + (18 * times) / most;
      const attributes = { d: this.shapes[edge], class: "heat", "stroke-width": width };
      return times ? [svg("path", { ...attributes, "data-heat": edge, "data-times": times })] : [];
    });
    this.heat.replaceChildren(...bands);
  }
}

function badge([x, y], text, kind, scale = 1) {
  const width = 10 + 8.5 * text.length;
  return svg(
    "g",
    { class: `badge ${kind}`, transform: `translate(${x} ${y}) scale(${scale})` },
    svg("rect", { x: -width / 2, y: -9.5, width, height: 19, rx: kind === "tabu" ? 2 : 9 }),
    svg("text", {}, text),
  );
}
