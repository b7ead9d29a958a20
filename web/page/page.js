// The page's two tabs. Dropped files go to the one in front.
import { addDropped } from "./analyse/analyse.js";
import { button, element, show } from "./dom.js";
import { openFiles } from "./monitor.js";
import { redraw } from "./scope.js";
import { setUpTheme } from "./theme.js";

const TABS = ["analyse", "monitor"];
let inFront = "";

/** @param {string | undefined} chosen */
function showTab(chosen = "analyse") {
  inFront = chosen;
  for (const name of TABS) {
    show(name, name === chosen);
    button(`${name}-tab`).setAttribute("aria-selected", String(name === chosen));
    button(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
  }
}

for (const name of TABS) button(`${name}-tab`).addEventListener("click", () => showTab(name));
element("tabs").addEventListener("keydown", ({ key }) => {
  if (key !== "ArrowLeft" && key !== "ArrowRight") return;
  showTab(TABS.find((name) => name !== inFront));
  button(`${inFront}-tab`).focus();
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type !== "drop" || !event.dataTransfer) return;
    if (inFront === "monitor") openFiles(event.dataTransfer.files);
    else addDropped(event.dataTransfer);
  });
}

setUpTheme(redraw);
showTab(TABS.find((name) => location.hash === `#${name}`) ?? document.body.dataset.firstTab);
