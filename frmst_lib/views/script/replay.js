// The state of the search at any frame, rebuilt from the recorded changes.

class Replay {
  constructor(data) {
    this.data = data;
    this.value = data.frames.map((frame) => numberOrNull(frame.value));
    let best = numberOrNull(data.bestBefore);
    this.best = data.frames.map((frame, i) => (best = frame.best ? this.value[i] : best));
    this.rewind();
  }

  rewind() {
    const { edges, bans, residence } = this.data;
    this.at = 0;
    this.chosen = new Set(edges);
    this.freeAt = new Map(bans);
    this.residence = Int32Array.from(residence);
  }

  seek(index) {
    if (index < this.at) this.rewind();
    while (this.at < index) {
      const { add, drop, tenure, tree } = this.data.frames[++this.at];
      for (const edge of add) this.chosen.add(edge);
      for (const edge of drop) this.chosen.delete(edge);
      if (tenure) for (const edge of [...add, ...drop]) this.freeAt.set(edge, this.at + tenure);
      if (tree) for (const edge of this.chosen) this.residence[edge]++;
    }
  }

  // Each tabu edge with the moves that its ban still lasts.
  bans() {
    return [...this.freeAt].map(([edge, at]) => [edge, at - this.at]).filter(([, left]) => left > 0);
  }

  // Every edge on a cycle, counting a cycle that a single move has just broken.
  cycle() {
    const { add, drop } = this.data.frames[this.at];
    const [forest, found] = [[], new Set()];
    let parts = this.data.nodes.map((_, node) => node);
    for (const edge of [...this.chosen, ...(add.length > 1 || drop.length > 1 ? [] : drop)]) {
      const [a, b] = this.data.ends[edge].map((node) => parts[node]);
      if (a === b) cycleThrough(this.data, edge, forest).forEach((other) => found.add(other));
      else {
        forest.push(edge);
        parts = parts.map((part) => (part === a ? b : part));
      }
    }
    return [...found];
  }
}

// The shortest cycle that `edge` makes with `others`, beginning with `edge`; empty if none.
function cycleThrough(data, edge, others) {
  const touching = data.nodes.map(() => []);
  for (const other of others) {
    if (other === edge) continue;
    const [u, v] = data.ends[other];
    touching[u].push([v, other]);
    touching[v].push([u, other]);
  }
  const [from, to] = data.ends[edge];
  const routes = new Map([[from, [edge]]]);
  for (const [node, route] of routes) {
    if (node === to) return route;
    for (const [next, via] of touching[node]) if (!routes.has(next)) routes.set(next, [...route, via]);
  }
  return [];
}
