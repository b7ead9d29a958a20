// Starts a WebAssembly module that sees one folder, and passes text to and from it.
import { ConsoleStdout, File, OpenFile, WASI } from "@bjorn3/browser_wasi_shim";

/**
 * @param {BufferSource} wasm
 * @param {Record<string, (...values: number[]) => unknown>} page what the module may call
 * @param {import("@bjorn3/browser_wasi_shim").PreopenDirectory} folder
 */
export async function instantiate(wasm, page, folder) {
  const output = ConsoleStdout.lineBuffered(console.error);
  const wasi = new WASI([], [], [new OpenFile(new File([])), output, output, folder], {
    debug: false,
  });
  const imports = { page, wasi_snapshot_preview1: wasi.wasiImport };
  const { exports } = (await WebAssembly.instantiate(wasm, imports)).instance;
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  const malloc = /** @type {(size: number) => number} */ (exports.malloc);
  wasi.initialize({ exports: { ...exports, memory } });

  /** @type {(address: number, count?: number) => Uint8Array<ArrayBuffer>} */
  const bytesAt = (address, count) => new Uint8Array(memory.buffer, address >>> 0, count);

  /** @param {number} address of a C string */
  function textAt(address) {
    const bytes = bytesAt(address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** @param {Uint8Array | string} content a string gets its final zero */
  function allocate(content) {
    const bytes = typeof content === "string" ? new TextEncoder().encode(`${content}\0`) : content;
    const address = malloc(bytes.length + 1);
    if (!address) throw new Error("The library is out of memory.");
    bytesAt(address).set(bytes);
    return address;
  }

  return { exports, memory, bytesAt, textAt, allocate };
}
