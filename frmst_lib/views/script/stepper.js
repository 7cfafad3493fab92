// The stepper: its controls, and the link to the notebook's `step`.

const SPEEDS = [1, 2, 5, 15, 60]; // moves a second

class StepperView {
  constructor(model) {
    this.model = model;
    const data = (this.data = model.get("data"));
    this.last = data.frames.length - 1;
    this.replay = new Replay(data);
    this.chart = new (data.constraint ? FloorChart : ZChart)(data, this.replay, (index) => this.browse(index));
    this.panel = new PanelView(data, this.chart.element);
    this.graph = new GraphView(data, (edge) => this.clickEdge(edge), this.panel.overMap);
    this.says = html("div", { class: "says", "aria-live": "polite" });
    // On a phone the longest sentence, unseen, holds the room open, so that the map stays put.
    const longest = data.frames.reduce((most, { says }) => (says.length > most.length ? says : most), "");
    const caption = html("div", { class: "caption stack", "data-longest": longest }, this.says);
    const about = { role: "group", "aria-label": "The stepper. The left and right arrows step through the search." };
    this.element = html(
      "div",
      { class: "frmst-stepper", tabindex: 0, ...about },
      caption, this.graph.element, this.panel.element, ...this.controls(),
    );
    this.frame = html("div", { class: "frmst-frame" }, this.element);
    hintOnTap(this.element);
    this.element.addEventListener("keydown", (event) => this.press(event));
    this.element.addEventListener("click", (event) => {
      if (!event.target.isConnected || !event.target.closest("button, select, input")) {
        this.element.focus({ preventScroll: true });
      }
    });
    Object.assign(this, { timer: null, game: null, showResidence: false });
    this.follow();
    this.sizes = new ResizeObserver(() => requestAnimationFrame(() => this.resize()));
    for (const box of [this.graph.box, this.chart.box]) this.sizes.observe(box);
  }

  resize() {
    if (this.frame.clientWidth) for (const part of [this.panel, this.graph, this.chart]) part.resize();
  }

  controls() {
    this.buttons = {};
    const { extras, frames, objective } = this.data;
    const button = (name, words, action, hint = HINTS[name]) => {
      const element = explain(html("button", { type: "button", "data-control": name }, words), hint);
      element.addEventListener("click", () => element.ariaDisabled !== "true" && action());
      return (this.buttons[name] = element);
    };
    this.slider = explain(html("input", { type: "range", min: 0, max: this.last, "aria-label": "Move" }), HINTS.slider);
    this.slider.addEventListener("input", () => this.browse(this.slider.valueAsNumber));
    this.speed = html(
      "select",
      { "aria-label": "Speed" },
      ...SPEEDS.map((value) => html("option", { value }, `${value} / s`)),
    );
    explain(this.speed, HINTS.speed).value = SPEEDS[1];
    this.speed.addEventListener("change", () => this.timer !== null && this.play(true));
    this.position = explain(html("span", { class: "position" }), HINTS.position);
    this.position.style.minWidth = `${2 * count(this.data.first + this.last).length + 9}ch`;
    const note = this.data.note ? [html("span", { class: "note" }, this.data.note)] : [];
    const playable = extras.includes("your move");
    const controls = [
      button("back", "‹ Back", () => this.browse(this.index - 1)),
      button("next", "Next ›", () => this.browse(this.index + 1)),
      button("play", "Play", () => this.play(this.timer === null)),
      this.speed,
      extras.includes("phases") && new Set(frames.slice(1).map(({ phase }) => phase)).size > 1 &&
        button("phase", "Next phase", () => this.browse(this.nextPhase())),
      frames.some(({ best }) => best) && button("improvement", "Next improvement", () => this.browse(this.nextBest())),
      extras.includes("residence") && button("residence", "Residence", () => this.toggleResidence()),
      playable && button("game", "Your move", () => this.toggleGame(), objective ? HINTS.game : HINTS.tooLarge),
      playable && button("undo", "Undo", () => this.played(() => this.game.undo())),
      document.fullscreenEnabled && button("full", "Enlarge", () => this.toggleFullScreen()),
    ];
    return [
      html("div", { class: "scrub" }, this.slider, ...note, this.position),
      html("div", { class: "controls" }, ...controls.filter(Boolean)),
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

  // Jupyter gets its keys for saving, running and leaving, and a deck gets PageUp and PageDown.
  // Plain letters stop here: in Jupyter's command mode, X or D D would take the cell away.
  press(event) {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") return this.leave();
    const plainEnter = event.key === "Enter" && !event.shiftKey;
    if (plainEnter || /^(.|Dead|Delete|Backspace|Home|End|Arrow\w+)$/u.test(event.key)) event.stopPropagation();
    if (event.target === this.speed) return;
    const action = {
      ArrowLeft: () => this.browse(this.index - 1),
      ArrowRight: () => this.browse(this.index + 1),
      ArrowDown: () => this.buttons.phase?.click(),
      ArrowUp: () => this.browse(this.nextBest()),
      Home: () => this.browse(0),
      End: () => this.browse(this.last),
      " ": event.target.matches("button") ? null : () => this.buttons.play.click(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  // Hands the keyboard back to the notebook's cell, or to the page.
  leave() {
    const around = this.frame.closest(".jp-Cell") ?? this.frame.closest("[tabindex]");
    document.activeElement.blur();
    around?.focus({ preventScroll: true });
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
    else this.frame.requestFullscreen();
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
      this.panel.drawFrame(frame, replay.value[index], replay.best[index], replay.chosen.size);
    }
    this.says.textContent = game ? `${game.says()} To return to the search, press Your move again.` : frame.says;
    this.says.classList.toggle("long", this.says.textContent.length > 165);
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
    };
    // aria-disabled, since a button that is really disabled would drop the keyboard focus.
    for (const [name, on] of Object.entries(usable)) this.buttons[name]?.setAttribute("aria-disabled", !on);
    this.buttons.residence?.setAttribute("aria-pressed", this.showResidence);
    this.buttons.game?.setAttribute("aria-pressed", Boolean(game));
    const position = `move ${count(data.first + index)} of ${count(data.first + this.last)}`;
    Object.assign(this.slider, { value: index, disabled: Boolean(game), ariaValueText: position });
    this.position.textContent = position;
    this.element.dataset.step = data.first + index;
    this.element.classList.toggle("playing", Boolean(game));
  }
}

function render({ model, el }) {
  const view = new StepperView(model);
  const follow = () => view.follow();
  model.on("change:step", follow);
  el.append(view.frame);
  view.resize();
  return () => {
    view.play(false);
    view.sizes.disconnect();
    model.off("change:step", follow);
  };
}

export default { render };
