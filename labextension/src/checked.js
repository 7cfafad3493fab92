// Later chapters read the reader's functions from the saved notebooks, so checking an exercise saves.

import { usesCourse } from "./dom.js";

const [PAUSE, LONGEST_SAVE] = [500, 5000]; // milliseconds
const CALLS_CHECK = /^[^#\n]*\bcheck\(/m;

// `executed` is Jupyter's signal that a cell of any notebook has finished running.
export function saveAfterCheck(panel, executed) {
  const { context, sessionContext } = panel;
  let [timer, savingUntil] = [null, 0];

  function saveSoon() {
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE);
  }

  function save() {
    timer = null;
    if (panel.isDisposed || panel.model.readOnly || !context.contentsModel?.writable) return;
    // Wait for the end of Run All, and for another save, which would look like a change on disk.
    if (Date.now() < savingUntil || sessionContext.session?.kernel?.status === "busy") return saveSoon();
    context.save().catch(() => null); // Jupyter itself asks about a newer file, and reports a failure
  }

  function finished(_, { notebook, cell }) {
    if (notebook !== panel.content || cell.model?.type !== "code") return;
    if (timer !== null || (CALLS_CHECK.test(cell.model.sharedModel.source) && usesCourse(panel))) saveSoon();
  }

  // A save that the reader cancels never reports its end, so the wait for it has a limit.
  context.saveState.connect((_, state) => (savingUntil = state === "started" ? Date.now() + LONGEST_SAVE : 0));
  executed.connect(finished);
  panel.disposed.connect(() => executed.disconnect(finished));
}
