// The network on its map, and the legend under it.

const SMALLEST = 12.05; // pixels of text

class GraphView {
  constructor(data, onEdge, above) {
    this.data = data;
    this.shapes = data.curves.map(([start, ...rest]) => `M${start}C${rest.join(" ")}`);
    this.edges = this.shapes.map((d, edge) => svg("path", { d, class: "edge", "data-edge": edge }));
    this.targets = this.shapes.map((d, edge) => {
      const title = svg("title", {}, data.labels[edge]);
      const target = svg("path", { d, class: "target", "data-target": edge }, title);
      target.addEventListener("click", () => onEdge(edge));
      target.addEventListener("pointerenter", () => this.point(edge));
      return target;
    });
    this.onEdge = onEdge;
    const r = data.allNamed ? 6 : 3.5;
    const nodes = data.nodes.map(([cx, cy], i) =>
      svg("circle", { cx, cy, r, class: "node" }, svg("title", {}, data.fullNames[i])),
    );
    this.names = data.namePlaces.map(([x, y], i) => svg("text", { x, y, class: "name" }, data.names[i]));
    this.heat = svg("g");
    this.halo = svg("g", { class: "halo" });
    this.squares = svg("g");
    this.badges = svg("g");
    this.canvas = svg(
      "svg",
      { viewBox: `0 0 ${data.size.join(" ")}`, role: "img" },
      this.heat, this.halo, ...this.edges, this.squares, ...this.targets, ...nodes, ...this.names, this.badges,
    );
    this.canvas.classList.toggle("crowded", data.ends.length > 150);
    // On a large map the badges would cover the nodes, so each shows only while its edge is pointed at.
    this.canvas.classList.toggle("large", !data.allNamed);
    this.canvas.addEventListener("pointerout", () => this.point(null));
    this.box = html("div", { class: "map" }, this.canvas);
    this.element = html("div", { class: "graph" }, ...above, this.box, this.legend());
  }

  legend() {
    const { frames, bans, extras } = this.data;
    this.tabuKey = this.data.allNamed
      ? key("tabu: moves left", HINTS.ban, badge([15, 11], "3", "tabu"))
      : key("tabu", HINTS.square, square([20, 11], 12));
    this.heatKey = key("residence", HINTS.heat, svg("path", { d: "M2 10L28 3V19L2 12Z", class: "wedge" }));
    // These two share a place, and show only while their marks are on the map.
    const passing = [
      ...(bans.length || frames.some(({ tenure }) => tenure) ? [this.tabuKey] : []),
      ...(extras.includes("residence") ? [this.heatKey] : []),
    ];
    return html(
      "div",
      { class: "legend" },
      key("tree", HINTS.tree, keyLine("edge chosen")),
      key("enters", HINTS.enters, keyLine("edge entering")),
      key("leaves", HINTS.leaves, keyLine("edge leaving")),
      key("cycle", HINTS.cycle, svg("g", { class: "halo" }, keyLine(""))),
      html("div", { class: "stack" }, ...passing),
    );
  }

  // On a small map the names and boxes grow against the drawing, so as to stay readable.
  resize() {
    const [width, height] = this.data.size;
    const scale = Math.min(this.box.clientWidth / width, this.box.clientHeight / height) || 1;
    const grow = Math.max(1, SMALLEST / (15 * scale));
    this.canvas.style.setProperty("--grow", grow);
    this.canvas.style.setProperty("--badge", Math.max(this.data.allNamed ? 1 : 0.8, SMALLEST / (14 * scale)));
    const spare = (this.box.clientWidth / scale - width) / 2;
    this.names.forEach((name, i) => {
      const [x, y] = this.data.nodes[i].map((at, axis) => at + (this.data.namePlaces[i][axis] - at) * grow);
      const half = 4.3 * grow * name.textContent.length - Math.max(spare, 0);
      fill(name, { x: clamp(x, half, width - half), y }, []);
    });
  }

  point(edge) {
    for (const mark of this.badges.children) mark.classList.toggle("pointed", mark.dataset.badge === `${edge}`);
  }

  // The picture in words.
  describe(chosen, entering, leaving, cycle, badges) {
    const { labels, nodes, ends } = this.data;
    const list = (name, items, word = (edge) => labels[edge]) =>
      items.length ? ` ${name}: ${items.length > 30 ? `${items.length} edges` : items.map(word).join(", ")}.` : "";
    const bans = badges.filter(([, , kind]) => kind === "tabu");
    return [
      `A map of ${nodes.length} nodes and ${ends.length} edges.`,
      list("Entering", entering), list("Leaving", leaving), list("On a cycle", cycle),
      list("Tabu, with moves left", bans, ([edge, left]) => `${labels[edge]} ${left}`),
      list("Chosen", [...chosen]),
    ].join("");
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
        const mark = badge(this.data.middles[edge], text, kind);
        const meaning = kind === "tabu" ? `is tabu. Moves left: ${text}` : `can be removed, which gives z = ${text}`;
        mark.prepend(svg("title", {}, `${this.data.labels[edge]} ${meaning}.`));
        mark.dataset.badge = edge;
        mark.addEventListener("click", () => this.onEdge(edge));
        return mark;
      }),
    );
    if (!this.data.allNamed) {
      const halfway = ([a, b, c, d]) => [0, 1].map((i) => (a[i] + 3 * b[i] + 3 * c[i] + d[i]) / 8);
      const tabu = badges.filter(([, , kind]) => kind === "tabu");
      this.squares.replaceChildren(...tabu.map(([edge]) => square(halfway(this.data.curves[edge]), 7)));
      const moved = [...entering, ...leaving];
      const named = new Set(moved.length > 2 ? [] : moved.flatMap((edge) => this.data.ends[edge]));
      this.names.forEach((name, node) => (name.style.display = named.has(node) ? "" : "none"));
    }
    this.tabuKey.classList.toggle("unseen", !badges.some(([, , kind]) => kind === "tabu"));
    this.heatKey.classList.toggle("unseen", !residence);
    this.canvas.setAttribute("aria-label", this.describe(chosen, entering, leaving, cycle, badges));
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

const square = ([x, y], side) => svg("rect", { x: x - side / 2, y: y - side / 2, width: side, height: side, class: "square" });

function badge([x, y], text, kind) {
  const width = 10 + 8.5 * text.length;
  return svg(
    "g",
    { class: `badge ${kind}`, style: `translate: ${x}px ${y}px` },
    svg("rect", { x: -width / 2, y: -9.5, width, height: 19, rx: kind === "tabu" ? 2 : 9 }),
    svg("text", {}, text),
  );
}
