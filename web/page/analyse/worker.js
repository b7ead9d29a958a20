// Serves one request, off the page's thread. wasm/analyse/calls.h is the other side.
import { instantiate } from "../wasi.js";
import { folderOf } from "./folder.js";
import { emptyAnswer } from "./types.js";

/** @import { Channel, Request } from "./types.js" */
/**
 * @typedef {"propose" | "run" | `request_${"file" | "setting" | "options"}`
 *   | `pep_fact_${"first" | "next" | "kind_of" | "name" | "number" | "text"}`} Export
 */

const PROGRESS_STEP = 0.005;
const PIECES_AT_ONCE = 4096; // then they join the blob, which a browser may keep on disk

const answer = emptyAnswer();
/** @type {Awaited<ReturnType<typeof instantiate>>} */
let library;
/** @type {Record<Export, (...values: number[]) => number>} */
let native;
/** @type {BlobPart[]} of the last output */
let pieces = [];
let shownShare = 0;

/** @param {number} address */
const text = (address) => library.textAt(address);

/** @param {number} fact */
function partsOf(fact) {
  const parts = [];
  for (let part = native.pep_fact_first(fact); part; part = native.pep_fact_next(part))
    parts.push(part);
  return parts;
}

/** @type {((fact: number) => unknown)[]} by pep_fact_kind */
const READERS = [
  () => null,
  (fact) => native.pep_fact_number(fact),
  (fact) => Boolean(native.pep_fact_number(fact)),
  (fact) => text(native.pep_fact_text(fact)),
  (fact) => partsOf(fact).map(valueOf),
  (fact) =>
    Object.fromEntries(
      partsOf(fact).map((part) => [text(native.pep_fact_name(part)), valueOf(part)]),
    ),
];

/** @type {(fact: number) => unknown} */
const valueOf = (fact) => READERS[native.pep_fact_kind_of(fact)]?.(fact);

function flush() {
  const output = answer.outputs.at(-1);
  if (output) output.content = new Blob([output.content, ...pieces]);
  pieces = [];
}

/** @type {Record<string, (...values: number[]) => unknown>} */
const page = {
  page_role: (path, role) => answer.roles.set(text(path), text(role)),
  page_channel: (value, facts) =>
    answer.channels.push({ .../** @type {Channel} */ (valueOf(facts)), value: text(value) }),
  page_proposal: (field, value) => (answer.proposal[text(field)] = text(value)),
  page_progress(share) {
    if (share >= shownShare + PROGRESS_STEP) postMessage((shownShare = share));
  },
  page_summary: (summary) => (answer.summary = text(summary)),
  page_warning: (sentence) => answer.warnings.push(text(sentence)),
  page_error: (sentence) => (answer.error ??= text(sentence)),
  page_output(stem, ending, title) {
    flush();
    const name = text(stem) + text(ending);
    answer.outputs.push({ name, title: title ? text(title) : null, content: new Blob() });
  },
  page_write(address, length) {
    if (pieces.push(library.bytesAt(address, length).slice()) > PIECES_AT_ONCE) flush();
  },
  page_write_json: (record) => pieces.push(`${JSON.stringify(valueOf(record), null, "\t")}\n`),
};

/** @param {Request & { wasm: BufferSource }} request */
async function serve({ wasm, action, task, files, settings, options }) {
  library = await instantiate(wasm, page, folderOf(files));
  native = /** @type {typeof native} */ (library.exports);
  const { allocate } = library;
  for (const { path, role } of files) native.request_file(allocate(path), allocate(role));
  for (const [name, value] of settings) native.request_setting(allocate(name), allocate(value));
  native.request_options(allocate(options));
  native[action](allocate(task));
  flush();
}

addEventListener("message", async ({ data }) => {
  await serve(data).catch((error) => (answer.error = error.message));
  postMessage(answer);
});
