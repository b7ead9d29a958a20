// The user's files as a folder for WASI. They stay on the disk, and are read a slice at a time.
import { Directory, File, OpenFile, PreopenDirectory, wasi } from "@bjorn3/browser_wasi_shim";

const SLICE_BYTES = 1 << 20;
const SLICES_KEPT = 8; // a compressed file has each channel at another place

class SlicedFile extends File {
  /** @param {import("./types.js").Given} given */
  constructor(given) {
    super([], { readonly: true });
    this.given = given;
  }

  get size() {
    return BigInt(this.given.file.size);
  }

  path_open() {
    return { ret: wasi.ERRNO_SUCCESS, fd_obj: new Reader(this) };
  }

  /** @param {number} start */
  slice(start) {
    const { file, path } = this.given;
    try {
      const part = file.slice(start, start + SLICE_BYTES);
      return new Uint8Array(new FileReaderSync().readAsArrayBuffer(part));
    } catch {
      throw new Error(`${path} cannot be read. If it has changed or moved, add it again.`);
    }
  }
}

class Reader extends OpenFile {
  /** @type {Map<number, Uint8Array>} by their start, the oldest first */
  #slices = new Map();
  #source;

  /** @param {SlicedFile} source */
  constructor(source) {
    super(source);
    this.#source = source;
  }

  /** Stops at a slice's end, and the C library asks again. @param {number} size */
  fd_read(size) {
    const into = Number(this.file_pos) % SLICE_BYTES;
    const start = Number(this.file_pos) - into;
    const slice = this.#slices.get(start) ?? this.#source.slice(start);
    this.#slices.set(start, slice);
    const [oldest = start] = this.#slices.keys();
    if (this.#slices.size > SLICES_KEPT) this.#slices.delete(oldest);
    const data = slice.subarray(into, into + size);
    this.file_pos += BigInt(data.length);
    return { ret: wasi.ERRNO_SUCCESS, data };
  }
}

/** @param {import("./types.js").Given[]} files */
export function folderOf(files) {
  const root = new PreopenDirectory(".", new Map());
  for (const given of files) {
    const names = given.path.split("/");
    let folder = root.dir;
    for (const name of names.slice(0, -1)) {
      const known = folder.contents.get(name);
      const inner = known instanceof Directory ? known : new Directory([]);
      folder.contents.set(name, inner);
      folder = inner;
    }
    folder.contents.set(names.at(-1) ?? "", new SlicedFile(given));
  }
  return root;
}
