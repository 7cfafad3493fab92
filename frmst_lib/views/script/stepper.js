// The stepper: its controls, and the link to the notebook's `step`.

const SPEEDS = [1, 2, 5, 15, 60]; // moves a second

class StepperView {
  constructor(model) {
    this.model = model;
    const data = (this.data = model.get("data"));
    this.last = data.frames.length - 1;
    this.replay = new Replay(data);
    this.graph = new GraphView(data, (edge) => this.clickEdge(edge));
    this.chart = new ChartView(data, this.replay, (index) => this.browse(index));
    this.panel = new PanelView(data, this.chart.element);
    this.says = html("div", { class: "says", "aria-live": "polite" });
    this.element = html(
      "div",
      // The last attribute keeps JupyterLab's own shortcuts away from our keys.
      { class: "frmst-stepper", tabindex: 0, "data-lm-suppress-shortcuts": "true" },
      this.says, this.graph.element, this.panel.element, ...this.controls(),
    );
    this.element.addEventListener("keydown", (event) => this.press(event));
    this.element.addEventListener("click", (event) => {
      if (!event.target.isConnected || !event.target.closest("button, select, input")) {
        this.element.focus({ preventScroll: true });
      }
    });
    Object.assign(this, { timer: null, game: null, showResidence: false });
    this.follow();
  }

  controls() {
    this.buttons = {};
    const button = (name, words, action, title = "") => {
      const element = html("button", { type: "button", "data-control": name, title }, words);
      element.addEventListener("click", () => element.ariaDisabled !== "true" && action());
      return (this.buttons[name] = element);
    };
    this.slider = html("input", { type: "range", min: 0, max: this.last, "aria-label": "Move" });
    this.slider.addEventListener("input", () => this.browse(this.slider.valueAsNumber));
    this.speed = html(
      "select",
      { "aria-label": "Speed" },
      ...SPEEDS.map((value) => html("option", { value }, `${value} / s`)),
    );
    this.speed.value = SPEEDS[1];
    this.speed.addEventListener("change", () => this.timer !== null && this.play(true));
    this.position = html("span", { class: "position" });
    const note = this.data.note ? [html("span", { class: "note" }, this.data.note)] : [];
    const whyNot = this.data.objective ? "" : "This covariance is too large to score in the page";
    return [
      html("div", { class: "scrub" }, this.slider, ...note, this.position),
      html(
        "div",
        { class: "controls" },
        button("back", "‹ Back", () => this.browse(this.index - 1), "Left arrow"),
        button("next", "Next ›", () => this.browse(this.index + 1), "Right arrow"),
        button("play", "Play", () => this.play(this.timer === null), "Space"),
        this.speed,
        button("phase", "Next phase", () => this.browse(this.nextPhase()), "Down arrow"),
        button("improvement", "Next improvement", () => this.browse(this.nextBest()), "Up arrow: the next new best tree"),
        button("residence", "Residence", () => this.toggleResidence()),
        button("game", "Your move", () => this.toggleGame(), whyNot),
        button("undo", "Undo", () => this.played(() => this.game.undo())),
        button("full", "Enlarge", () => this.toggleFullScreen(), "Full screen"),
      ),
    ];
  }

  after(test) {
    const found = this.data.frames.findIndex((frame, i) => i > this.index && test(frame));
    return found < 0 ? null : found;
  }

  nextPhase() {
    return this.after((frame) => frame.phase !== this.data.frames[this.index].phase);
  }

  nextBest() {
    return this.after((frame) => frame.best);
  }

  // The tree on show, or else the next one: where "Your move" begins.
  nearestTree() {
    return this.data.frames[this.index].tree ? this.index : this.after((frame) => frame.tree);
  }

  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey || event.target === this.speed) return;
    const action = {
      ArrowLeft: () => this.browse(this.index - 1),
      ArrowRight: () => this.browse(this.index + 1),
      ArrowDown: () => this.browse(this.nextPhase()),
      ArrowUp: () => this.browse(this.nextBest()),
      Home: () => this.browse(0),
      End: () => this.browse(this.last),
      " ": event.target.matches("button") ? null : () => this.buttons.play.click(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  browse(index) {
    if (this.game || index === null) return;
    this.play(false);
    this.go(index);
  }

  go(index) {
    this.index = clamp(index, 0, this.last);
    this.draw();
    this.model.set("step", this.data.first + this.index);
    this.model.save_changes();
  }

  // `step` was set from Python, or by another view of the same stepper.
  follow() {
    const index = this.model.get("step") - this.data.first;
    if (index === this.index) return;
    Object.assign(this, { index, game: null });
    this.draw();
  }

  play(on) {
    clearInterval(this.timer);
    const tick = () => (this.index < this.last ? this.go(this.index + 1) : this.play(false));
    this.timer = on ? setInterval(tick, 1000 / this.speed.value) : null;
    this.buttons.play.textContent = on ? "Pause" : "Play";
    this.says.ariaLive = on ? "off" : "polite";
  }

  toggleResidence() {
    this.showResidence = !this.showResidence;
    this.draw();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.element.requestFullscreen();
  }

  toggleGame() {
    if (this.game) {
      this.game = null;
      return this.draw();
    }
    this.browse(this.nearestTree());
    const reached = this.replay.best.indexOf(Number(this.data.bestOfAll));
    const tree = [...this.replay.chosen].sort((a, b) => a - b);
    this.played(() => (this.game = new Game(this.data, tree, reached - this.index)));
  }

  clickEdge(edge) {
    if (this.game) this.played(() => this.game.click(edge));
  }

  played(change) {
    change();
    this.draw();
    this.model.set("your_tree", this.game.tree);
    this.model.save_changes();
  }

  draw() {
    const { index, replay, game } = this;
    const frame = this.data.frames[index];
    replay.seek(index);
    if (game) game.draw(this.graph, this.panel, (edge) => this.clickEdge(edge));
    else {
      this.graph.draw({
        chosen: replay.chosen,
        entering: frame.add,
        leaving: frame.drop,
        cycle: replay.cycle(),
        badges: this.showResidence ? [] : replay.bans().map(([edge, left]) => [edge, `${left}`, "tabu"]),
        residence: this.showResidence ? replay.residence : null,
      });
      this.panel.drawFrame(frame, replay.chosen.size ? replay.z[index] : null, replay.best[index]);
    }
    this.says.textContent = this.says.title = game ? game.says() : frame.says;
    this.says.classList.toggle("long", this.says.title.length > 165);
    this.chart.draw(index);
    this.drawControls();
  }

  drawControls() {
    const { index, game, data } = this;
    const usable = {
      back: !game && index > 0,
      next: !game && index < this.last,
      play: !game && index < this.last,
      phase: !game && this.nextPhase() !== null,
      improvement: !game && this.nextBest() !== null,
      residence: !game,
      game: data.objective && this.nearestTree() !== null,
      undo: game?.canUndo(),
      full: document.fullscreenEnabled,
    };
    // aria-disabled, since a button that is really disabled would drop the keyboard focus.
    for (const [name, on] of Object.entries(usable)) this.buttons[name].ariaDisabled = `${!on}`;
    this.buttons.residence.ariaPressed = `${this.showResidence}`;
    this.buttons.game.ariaPressed = `${Boolean(game)}`;
    Object.assign(this.slider, { value: index, disabled: Boolean(game) });
    this.position.textContent = `move ${count(data.first + index)} of ${count(data.first + this.last)}`;
    this.element.dataset.step = data.first + index;
    this.element.classList.toggle("playing", Boolean(game));
  }
}

function render({ model, el }) {
  const view = new StepperView(model);
  const follow = () => view.follow();
  model.on("change:step", follow);
  el.append(html("div", { class: "frmst-frame" }, view.element));
  return () => {
    view.play(false);
    model.off("change:step", follow);
  };
}

// The exported page has no kernel, so a plain object stands in for the widget's model.
function renderAlone(state, el) {
  const get = (name) => state[name];
  const set = (name, value) => (state[name] = value);
  render({ model: { get, set, on() {}, save_changes() {} }, el });
}

export default { render };
