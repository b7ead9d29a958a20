// The start of a CSV file that the library wrote, as an HTML table.
import { make } from "../dom.js";

const MOST_ROWS = 500; // more would make the page slow
const MOST_BYTES = 1 << 20;
const CELL = /(?:"((?:[^"]|"")*)"|([^,\n]*))([,\n])/gy;

/** @param {string} text */
function rowsOf(text) {
  const rows = [];
  let cells = [];
  for (const [, quoted, plain = "", end] of text.matchAll(CELL)) {
    cells.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === ",") continue;
    rows.push(cells);
    cells = [];
  }
  return rows;
}

/** @type {(content: Blob, name: string) => Promise<HTMLElement>} */
export async function tableOf(content, name) {
  const [header = [], ...rows] = rowsOf(await content.slice(0, MOST_BYTES).text());
  /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
  const row = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const shown = rows.slice(0, MOST_ROWS).map((cells) => row("td", cells));
  const table = make(
    "table",
    {},
    make("thead", {}, row("th", header)),
    make("tbody", {}, ...shown),
  );
  const isCut = rows.length > MOST_ROWS || content.size > MOST_BYTES;
  const note = isCut ? `The first ${shown.length} rows. The download has all.` : "";
  const frame = { className: "table", tabIndex: 0, role: "region", ariaLabel: name };
  return make("div", {}, make("p", { className: "note" }, note), make("div", frame, table));
}
