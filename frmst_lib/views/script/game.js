// "Your move": the reader makes the exchanges, and the page scores them.

class Game {
  constructor(data, tree, movesSearchTook) {
    Object.assign(this, { data, movesSearchTook, history: [tree], entering: null });
  }

  get tree() {
    return this.history.at(-1);
  }

  z(tree) {
    const { g, c, diagonal, matrix, own, factors, noise } = this.data.objective;
    const sum = (term) => tree.reduce((total, edge) => total + term(edge), 0);
    const variance = matrix
      ? sum((i) => sum((j) => matrix[i][j]))
      : factors[0].reduce((total, _, k) => total + sum((i) => factors[i][k]) ** 2, sum((i) => own[i]));
    const mean = sum((i) => c[i]);
    if (variance > noise * sum((i) => diagonal[i])) return (g - mean) / Math.sqrt(variance);
    return mean <= g + noise * Math.abs(g) ? Infinity : -Infinity;
  }

  cycle() {
    return this.entering === null ? [] : cycleThrough(this.data, this.entering, this.tree);
  }

  without(edge) {
    return [...this.tree.filter((other) => other !== edge), this.entering].sort((a, b) => a - b);
  }

  spare() {
    const chosen = new Set(this.tree);
    return this.data.ends.flatMap(([u, v], edge) => (u === v || chosen.has(edge) ? [] : [edge]));
  }

  click(edge) {
    if (edge === this.entering) this.entering = null;
    else if (this.spare().includes(edge)) this.entering = edge;
    else if (this.cycle().includes(edge)) {
      this.history.push(this.without(edge));
      this.entering = null;
    }
  }

  canUndo() {
    return this.entering !== null || this.history.length > 1;
  }

  undo() {
    if (this.entering !== null) this.entering = null;
    else if (this.canUndo()) this.history.pop();
  }

  says() {
    if (this.entering !== null) {
      return `${this.data.labels[this.entering]} creates a cycle. Click another edge of the cycle to remove it. The table shows the resulting z.`;
    }
    const [z, target] = [this.z(this.tree), Number(this.data.bestOfAll)];
    const made = this.history.length - 1;
    const moves = `${made} move${made === 1 ? "" : "s"}`;
    if (z === target || Math.abs(z - target) < 1e-9) {
      if (!made) return "This tree is as good as the best that the search found. Click a thin edge to look for a better one.";
      const race = this.movesSearchTook > 0 ? ` From the same tree, the search needed ${count(this.movesSearchTook)}.` : "";
      return `You have matched the search's best tree in ${moves}.${race}`;
    }
    if (z > target) return `You have found a better tree than the search in ${moves}: your z is ${written(z)}, and the search reached ${written(target)}.`;
    return `Your z is ${written(z)} after ${moves}, and the search reached ${written(target)}. Click a thin edge to add it.`;
  }

  draw(graph, panel, onEdge) {
    const cycle = this.cycle();
    const drops = cycle.slice(1).map((drop) => ({ drop, z: this.z(this.without(drop)) }));
    graph.draw({
      chosen: new Set(this.tree),
      entering: cycle.slice(0, 1),
      cycle,
      badges: drops.map(({ drop, z }) => [drop, written(z, 2), "offer"]),
    });
    const rows = cycle.length
      ? drops.sort((a, b) => b.z - a.z || 0).map((row) => ({ ...row, onClick: () => onEdge(row.drop), onPoint: () => graph.point(row.drop) }))
      : this.spare().map((add) => ({ add, onClick: () => onEdge(add) }));
    const values = [
      ["your z", written(this.z(this.tree)), HINTS.yours],
      ["search's best", written(Number(this.data.bestOfAll)), HINTS.target],
    ];
    const verb = cycle.length ? "remove" : "add";
    const columns = [[`edges to ${verb}`, HINTS.choices], ...(cycle.length ? [["z", HINTS.after]] : [])];
    panel.draw([`Your move: ${verb} an edge`, HINTS.choices], values, columns, rows);
  }
}
