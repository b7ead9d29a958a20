// Where the work goes and comes from: the browser's storage, and corrections files.
import { correctionsText, readCorrections } from "./corrections.js";
import { button, counted, find, part, say, setText } from "./elements.js";
import { Store } from "./storage.js";

/** @import { Ensemble, Recording } from "./record.js" */
/** @import { Work } from "./work.js" */

export const FILE_NAME = "corrections.json";

/** The frame in which the browser's program shows this page, if it does. It applies what is saved. */
const HOST = window.frameElement?.hasAttribute("data-applies") ? window.frameElement : null;

export class Keeping {
  rater = find("#rater", HTMLInputElement);
  isSaved = true;
  hasStorage = true;

  /**
   * @param {Work} work
   * @param {Recording[]} recordings
   * @param {Ensemble[]} ensembles
   */
  constructor(work, recordings, ensembles) {
    this.work = work;
    this.recordings = recordings;
    this.ensembles = ensembles;
    this.store = new Store(work, ensembles, () => {
      this.hasStorage = false;
      part("#no-storage").hidden = false;
    });
    if (this.takeUp()) say("Your work on this page was kept, and is back.");
    this.offerEarlier();
    work.listeners.push((identities) => {
      this.store.keep(identities);
      this.setSaved(false);
    });
    this.listen();
    part("#by-hand").hidden = Boolean(HOST);
    part("#in-frame").hidden = !HOST;
    if (HOST) setText(part("#save span"), "Save and apply");
  }

  listen() {
    const chooser = find("#file", HTMLInputElement);
    button("#save").onclick = () => this.save();
    button("#load").onclick = () => chooser.click();
    button("#restart").onclick = () => this.restart();
    chooser.onchange = async () => {
      const file = chooser.files?.[0];
      if (file) await this.load(file);
      chooser.value = "";
    };
    this.rater.oninput = () => this.setSaved(false);
    this.rater.onkeydown = ({ key }) => void (key === "Enter" && this.save());
    document.addEventListener("keydown", (event) => {
      if (event.key.toLowerCase() !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.save();
    });
    window.addEventListener("beforeunload", (event) => {
      if (!this.isSaved && !this.hasStorage) event.preventDefault();
    });
  }

  /** Tells whether the browser had kept any work. */
  takeUp() {
    const found = this.store.takeUp();
    const { rater, saved } = this.store.notes();
    this.rater.value = rater ?? this.recordings.find((each) => each.rater)?.rater ?? "";
    this.isSaved = saved ?? !found;
    this.drawProgress();
    return found;
  }

  offerEarlier() {
    const edits = this.store.earlier();
    const offer = part("#earlier");
    offer.hidden = edits.length === 0;
    setText(
      part("#earlier span"),
      `This browser holds work from another page of these recordings, which differs from this ` +
        `page in ${counted(edits.length, "place")}.`,
    );
    const close = () => {
      this.store.settle(edits);
      offer.hidden = true;
    };
    button("#discard-earlier").onclick = close;
    button("#take-earlier").onclick = () => {
      this.work.change(edits.map(({ identity, key, entry }) => ({ identity, key, entry })));
      close();
    };
  }

  /** @param {boolean} saved */
  setSaved(saved) {
    this.isSaved = saved;
    this.store.note({ rater: this.rater.value, saved });
    this.drawProgress();
  }

  drawProgress() {
    const all = this.ensembles.filter((each) => !each.isEmpty);
    const open = all.filter((each) => this.work.isOpen(each));
    const doubtful = open.filter(({ period }) => period.in_doubt).length;
    const words = [
      `${all.length - open.length} of ${all.length} reviewed`,
      doubtful > 0 && `${doubtful} still in doubt`,
      !this.isSaved && "not saved to a file",
    ];
    setText(part("#progress"), words.filter(Boolean).join(", "));
  }

  save() {
    const rater = this.rater.value.trim();
    if (!rater) {
      say("Give your name or initials as the rater, and press Enter.", true);
      this.rater.focus();
      return;
    }
    const text = correctionsText(this.work, this.recordings, rater);
    this.rater.blur();
    this.setSaved(true);
    say(`Saved ${FILE_NAME} among your downloads.${HOST ? "" : " See below how to apply it."}`);
    if (HOST) {
      // It saves the file too, since Firefox lets a frame under its policy download nothing.
      HOST.dispatchEvent(new CustomEvent("corrections", { detail: { name: FILE_NAME, text } }));
    } else {
      const link = document.createElement("a");
      link.download = FILE_NAME;
      link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
      link.click();
    }
  }

  /** @param {File} file */
  async load(file) {
    try {
      const text = await file.text();
      const { edits, rater, absent } = readCorrections(text, this.work, this.ensembles);
      this.rater.value = rater;
      this.work.change(edits);
      this.setSaved(false);
      const loss = ` This page lacks ${counted(absent, "period")} of it, and saves only its own.`;
      say(`Loaded ${file.name}.${absent > 0 ? loss : ""}`, absent > 0);
    } catch (error) {
      say(`${file.name} was not loaded: ${/** @type {Error} */ (error).message}.`, true);
    }
  }

  restart() {
    this.work.change([...this.work.entries.keys()].flatMap((each) => this.work.blank(each)));
    say("All decisions are cleared. Undo brings them back.");
  }
}
