// z over time: one page of moves in detail, and under it the whole run.
// Trees are dots. Sets with extra edges are hollow diamonds; forests, whose z is huge, are left out.

const DIAMOND = "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z";
const [BELOW, ABOVE] = ["m-3 -5h6l-3 5z", "m-3 5h6l-3 -5z"];

class ZChart extends ChartView {
  constructor(data, replay, onJump) {
    super(data, replay, onJump);
    Object.assign(this, { colours: new Map(data.colours), names: new Map(data.bandNames) });
    let size = data.edges.length;
    this.extra = data.frames.map(({ add, drop }) => (size += add.length - drop.length) >= data.nodes.length);
    this.legend.append(
      key("current z", "The z of the tree after each move. Click the chart to jump there.", keyLine("current")),
      key("best z", HINTS.best, keyLine("best")),
    );
    if (this.extra.includes(true)) {
      const hint = `${HINTS.extra} A triangle points to a z that is off the scale.`;
      this.legend.append(key("extra edges", hint, svg("path", { d: `M20 11${DIAMOND}`, class: "extra" })));
    }
  }

  arrange(height) {
    const { em } = this;
    const foot = height - 1.3 * em;
    this.left = 3.9 * em;
    this.strips = [this.strip("detail", 1, this.paged ? foot - 3.2 * em : foot)];
    this.strips[0].headroom = this.phases ? 1.5 * em : 0; // the phases' names go above the lines
    if (!this.paged) return;
    this.whole = Object.assign(this.strip("whole", foot - 1.7 * em, foot), { from: 0, to: this.last });
    this.window = svg("rect", { class: "window", y: this.whole.top - 1, height: 1.7 * em + 2 });
    this.canvas.append(this.window);
    const { best } = this.replay;
    const scale = this.scale(this.whole, indices(this.whole).flatMap((i) => [this.ofTree(i), best[i]]));
    this.whole.content.append(
      ...this.bands(this.whole, false),
      this.line(this.whole, scale, (i) => best[i], "best"),
      ...this.axis(this.whole, "the whole run"),
    );
  }

  ofTree(index) {
    return this.data.frames[index].tree ? this.replay.value[index] : null;
  }

  // Draws the page, and returns it in words.
  plot() {
    const [{ first }, { value: z, best }, [strip], { em, left }] = [this.data, this.replay, this.strips, this];
    const current = (i) => this.ofTree(i);
    const charted = (i) => (this.extra[i] ? z[i] : current(i));
    // In a long run the trees set the scale, or the oscillations would flatten all else.
    const scaling = this.paged ? current : charted;
    const room = strip.headroom || 6;
    const scale = this.scale(strip, indices(strip).flatMap((i) => [scaling(i), best[i]]), strip.top + room);
    const { low, high, y, ceiling } = scale;
    const line = (value, kind) => this.line(strip, scale, value, kind);
    const within = (i) => (low <= z[i] && z[i] <= high ? charted(i) : null);
    const marker = (i) => {
      const [at, outline] = z[i] < low ? [strip.bottom, BELOW] : z[i] > high ? [ceiling - 4, ABOVE] : [y(z[i]), DIAMOND];
      return svg("path", { d: `M${this.x(strip, i)} ${at}${outline}`, class: "extra", "data-extra": first + i });
    };
    const extra = indices(strip).filter((i) => this.extra[i]);
    strip.content.replaceChildren(
      ...this.bands(strip, true),
      ...(extra.length ? [line(within, "excursion"), ...extra.map(marker)] : []),
      line(current, "current"),
      line(current, "dots"),
      line((i) => best[i], "best"),
      ...this.axis(strip, "move"),
      ...this.ticks(strip, scale, (value) => written(value, 2)),
    );
    if (low < 0 && 0 < high) {
      strip.content.append(svg("path", { d: `M${left} ${y(0)}H${this.right}`, class: "zero" }));
      if (ceiling + 1.1 * em < y(0) && y(0) < strip.bottom - 1.5 * em) strip.content.append(label(left - 4, y(0) + em / 3, "end soft", "0"));
    }
    if (this.paged) {
      const [x, end] = [strip.from, strip.to].map((i) => this.x(this.whole, i));
      fill(this.window, { x, width: Math.max(3, end - x) }, []);
    }
    const trees = indices(strip).map(current).filter((value) => value !== null);
    if (!trees.length) return "None of them is a spanning tree.";
    const span = `The trees' z lies between ${written(Math.min(...trees))} and ${written(Math.max(...trees))}.`;
    const beyond = extra.length ? ` After ${extra.length} of the moves there are extra edges.` : "";
    const since = count(first + best.indexOf(best[strip.to]));
    return `${span}${beyond} The best z at the end is ${written(best[strip.to])}, and was first reached at move ${since}.`;
  }

  // One path for all the stretches of each phase, and its name wherever that fits.
  bands(strip, named) {
    if (!this.phases) return [];
    const [outlines, names] = [new Map(), []];
    for (const { kind: phase, x, width } of this.stretches(strip, (i) => this.data.frames[i].phase)) {
      outlines.set(phase, `${outlines.get(phase) ?? ""}M${x} ${strip.top}h${width}V${strip.bottom}H${x}Z`);
      const name = (this.names.get(phase) ?? [phase]).find(({ length }) => length * 0.58 * this.em < width);
      if (named && name) names.push(label(x + width / 2, strip.top + this.em, "middle", name));
    }
    const band = ([phase, d]) => svg("path", { d, class: "band", fill: this.colours.get(phase), "data-phase": phase });
    return [...[...outlines].map(band), ...names];
  }
}
