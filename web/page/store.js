// Recordings in IndexedDB: an entry for each, and its chunks in order.

/** @import { Block, DeviceStatus, Run } from "./types.js" */

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {number} started milliseconds since 1970
 * @property {string} source
 * @property {Run} run
 * @property {DeviceStatus | null} device at the start; null for another source
 * @property {string} beatsHeader empty if the run has no beats
 * @property {number} rows
 * @property {number} chunks
 * @property {boolean} finished
 */

/** @typedef {{ blocks: Block[], beats: string }} Chunk rows count from the recording's start */

const STORE_VERSION = 1; // a page refuses a database that a later one has upgraded
const STORES = ["entries", "chunks"];

/** @type {Promise<IDBDatabase> | undefined} */
let opening;

/** @type {<Result>(request: IDBRequest<Result>) => Promise<Result>} */
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function openDatabase() {
  const request = indexedDB.open("pep-monitor", STORE_VERSION);
  request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
  const database = await resultOf(request);
  database.onversionchange = () => database.close();
  return database;
}

/** @param {IDBTransactionMode} mode */
const begin = async (mode) => (await (opening ??= openDatabase())).transaction(STORES, mode);

/** All of the change or none. @param {(entries: IDBObjectStore, chunks: IDBObjectStore) => void} change */
async function commit(change) {
  const transaction = await begin("readwrite");
  change(transaction.objectStore("entries"), transaction.objectStore("chunks"));
  transaction.commit();
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Stores the entry with its newest chunk. @type {(entry: Entry, chunk: Chunk) => Promise<void>} */
export const append = (entry, chunk) =>
  commit((entries, chunks) => {
    entries.put(entry, entry.id);
    chunks.put(chunk, [entry.id, entry.chunks - 1]);
  });

/** @param {Entry} entry */
export const remove = ({ id }) =>
  commit((entries, chunks) => {
    entries.delete(id);
    chunks.delete(IDBKeyRange.bound([id, 0], [id, Infinity]));
  });

/** Newest first. @returns {Promise<Entry[]>} */
export async function listEntries() {
  const entries = await resultOf((await begin("readonly")).objectStore("entries").getAll());
  return entries.sort((a, b) => b.started - a.started);
}

/**
 * @param {Entry} entry
 * @returns {AsyncGenerator<Chunk>}
 */
export async function* chunksOf(entry) {
  const AT_A_TIME = 60;
  for (let first = 0; first < entry.chunks; first += AT_A_TIME) {
    const keys = IDBKeyRange.bound([entry.id, first], [entry.id, first + AT_A_TIME - 1]);
    yield* await resultOf((await begin("readonly")).objectStore("chunks").getAll(keys));
  }
}
