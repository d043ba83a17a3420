// The browser's side of the View widget.
import { Board } from "./board.js";
import { startBokeh } from "./bokeh.js";
import { element, saveFile, setText } from "./dom.js";
import { unpack } from "./packet.js";

// ipywidgets gives its sliders' handles and our entry boxes no name for a screen reader.
function nameControls(panel) {
  for (const control of panel?.querySelectorAll(".rl-control") ?? []) {
    const name = control.querySelector("label")?.textContent;
    control.querySelectorAll(".noUi-handle, .rl-entry input").forEach((input) => (input.ariaLabel = name));
  }
}

// JupyterLab keeps a closed comm for as long as its kernel, and through the comm's handlers the whole widget.
async function releaseWhenClosed(manager, id) {
  const widget = await manager.get_model(id);
  const comm = widget.comm?.jsServicesComm;
  if (comm) widget.once("comm:close", () => Object.assign(comm, { onClose: null, onMsg: null }));
}

export default async function render(model, el, library) {
  const [message, bar] = [element("span"), element("progress")];
  const status = Object.assign(element("div", "rl-status", message, bar), { role: "status" });
  const [studyMessage, studyBar] = [element("span"), element("progress")];
  const studyStatus = element("div", "rl-status rl-study-status", studyMessage, studyBar);
  const refusal = Object.assign(element("div", "rl-refusal"), { role: "alert" });
  const copied = Object.assign(element("code", "rl-copied"), { hidden: true });
  el.classList.add("rl-view");
  el.append(status, refusal, copied);
  message.textContent = "Preparing the lab…";

  const Bokeh = await startBokeh(() => library.get("bokeh"));
  const boards = Object.fromEntries(["picture", "study"].map((board) => [board, new Board(Bokeh, (request) => model.send({ board, ...request }))]));
  const studyArea = element("div", "rl-study-area", studyStatus, boards.study.node);
  el.append(boards.picture.node, studyArea);

  const showBar = (node, shown, fraction) => {
    node.hidden = !shown;
    if (fraction === undefined) node.removeAttribute("value");
    else node.value = fraction;
  };

  function showStatus() {
    const { busy, progress, refused, stale, study, study_problem } = model.get("status");
    const picture = boards.picture.packet;
    const waiting = !picture && !refused && "Preparing the lab…";
    setText(message, (picture?.draft && !stale && "Draft: the full answer follows when you stop") || busy || waiting || "");
    showBar(bar, busy || waiting, progress);
    setText(refusal, refused ?? "");
    el.classList.toggle("rl-stale", Boolean(stale));
    el.classList.toggle("rl-draft", Boolean(picture?.draft));

    const running = study !== undefined;
    const outdated = boards.study.packet && JSON.stringify(boards.study.packet.settings) !== JSON.stringify(picture?.settings);
    const state = running ? `Study running: ${Math.round(100 * study)} %` : study_problem ?? (boards.study.packet ? "Study" : "");
    setText(studyMessage, state + (outdated ? " (of the settings that it was started with)" : ""));
    showBar(studyBar, running, study);
    studyArea.hidden = !state;
    if (running && !studyArea.dataset.running) studyArea.scrollIntoView({ block: "nearest", behavior: "smooth" });
    studyArea.dataset.running = running ? "true" : "";
  }

  // Pictures that arrive while one is being painted are skipped, all but the newest.
  function newestOnly(paint) {
    let [painting, again] = [false, false];
    return async () => {
      again = true;
      if (painting) return;
      painting = true;
      try {
        while (again) {
          again = false;
          const painted = paint();
          showStatus();
          await painted;
        }
      } finally {
        painting = false;
      }
    };
  }

  const showPicture = newestOnly(() => boards.picture.show(unpack(model.get("picture")), model.get("pins").map(unpack)));
  const showStudy = newestOnly(() => boards.study.show(unpack(model.get("study"))));
  model.on("change:picture", showPicture);
  model.on("change:pins", showPicture);
  model.on("change:study", showStudy);
  model.on("change:status", showStatus);
  model.on("msg:custom", ({ download, copy }, buffers) => {
    if (download) saveFile(download, new Blob([buffers[0]]));
    if (!copy) return;
    Object.assign(copied, { hidden: false, textContent: copy });
    navigator.clipboard?.writeText(copy).catch(() => {}); // where it is forbidden, the line is still on show
    setTimeout(() => (copied.hidden = true), 15000);
  });
  showPicture();
  showStudy();
  model.get("companions").forEach((id) => releaseWhenClosed(model.widget_manager, id).catch(() => {})); // it may be closed already
  setTimeout(() => nameControls(el.closest(".rl-panel")), 1000);
  return () => Object.values(boards).forEach((board) => board.dispose());
}
