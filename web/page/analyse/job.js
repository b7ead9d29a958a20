// One request at a time, each in a new worker, with the progress bar and Cancel.
import wasm from "analyse.wasm";

import { button, find, show, write } from "../dom.js";
import { emptyAnswer } from "./types.js";

/** @import { Answer, Request } from "./types.js" */

// A page that is opened from disk may start a worker from a blob, but not from a file.
const SCRIPT_URL = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

/** Ends the request that is under way, if any. */
export let cancel = () => {};

/**
 * Gives null if it is cancelled, or another request takes its place.
 * @param {Request} request
 * @param {string} doing in words
 * @returns {Promise<Answer | null>}
 */
export function ask(request, doing) {
  cancel();
  const worker = new Worker(SCRIPT_URL);
  const bar = find("progress", HTMLProgressElement);
  bar.removeAttribute("value");
  write("doing", doing);
  show("working", true);
  return new Promise((resolve) => {
    /** @param {Answer | null} answer */
    function end(answer) {
      worker.onmessage = null;
      worker.terminate();
      show("working", false);
      resolve(answer);
    }
    cancel = () => end(null);
    worker.onmessage = ({ data }) => (typeof data === "number" ? (bar.value = data) : end(data));
    worker.onerror = ({ message }) =>
      end({ ...emptyAnswer(), error: message || "This browser cannot start the analysis." });
    worker.postMessage({ ...request, wasm });
  });
}

button("cancel").addEventListener("click", () => cancel());
