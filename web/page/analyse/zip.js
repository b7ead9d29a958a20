// Files as a ZIP archive, so that a study's pages stay beside each other.
import { zipSync } from "fflate";

/** Not compressed, as that would hold up the page. @param {{ name: string, content: Blob }[]} files */
export async function zipOf(files) {
  /** @type {Record<string, Uint8Array>} */
  const entries = {};
  for (const { name, content } of files)
    entries[name] = new Uint8Array(await content.arrayBuffer());
  return new Blob([/** @type {BlobPart} */ (zipSync(entries, { level: 0 }))]);
}
