// The course's additions to JupyterLab, Notebook 7 and JupyterLite.

import { saveAfterCheck } from "./checked.js";
import { Deck } from "./deck.js";
import { element } from "./dom.js";
import { passKeysOn, stayOnRunAll } from "./keys.js";
import { explainStorage } from "./live.js";
import { nameOutputs } from "./names.js";
import { showPicturesOfLostWidgets } from "./saved.js";

export async function makePlugin(require) {
  const names = ["@jupyterlab/notebook", "@jupyterlab/apputils", "@jupyterlab/coreutils", "@lumino/widgets"];
  const [{ INotebookTracker, NotebookActions }, { ICommandPalette }, { PageConfig }, { Widget }] = await Promise.all(names.map(require));

  function activate(app, notebooks, palette) {
    document.head.append(element("link", { rel: "stylesheet", href: new URL("course.css", import.meta.url) }));
    const views = {
      present: ["Present", "Present as Slides", "Start the deck of slides at the selected cell"],
      handout: ["Handout", "Handout of the Slides", "Lay out all the slides for printing"],
    };
    for (const [view, [short, long, caption]] of Object.entries(views)) {
      app.commands.addCommand(`frmst:${view}`, {
        label: (args) => (args.long ? long : short),
        caption,
        describedBy: { args: { type: "object", properties: { long: { type: "boolean" } } } },
        isEnabled: () => notebooks.currentWidget !== null,
        execute: () => new Deck(app, notebooks.currentWidget, Widget)[view](),
      });
      palette?.addItem({ command: `frmst:${view}`, args: { long: true }, category: "Notebook Operations" });
    }
    const prepare = (panel) => {
      showPicturesOfLostWidgets(panel);
      nameOutputs(panel);
      passKeysOn(panel);
      stayOnRunAll(app, panel);
      saveAfterCheck(panel, NotebookActions.executed);
      if (PageConfig.getOption("frmstLive")) explainStorage(app, panel, Widget, PageConfig.getBaseUrl());
    };
    notebooks.forEach(prepare);
    notebooks.widgetAdded.connect((_, panel) => prepare(panel));
  }

  return { id: "frmst-course:plugin", autoStart: true, requires: [INotebookTracker], optional: [ICommandPalette], activate };
}
