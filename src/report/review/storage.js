// Keeps the work in the browser, so that a closed tab loses nothing.
//
// A slot holds what was changed in one recording. Its name tells the recording, and the marks and
// corrections that the page started from. So a page takes up its own work again, and only offers
// that of a page that started from something else.
import { canonical } from "./record.js";
import { same } from "./work.js";

/** @import { Ensemble } from "./record.js" */
/** @import { Edit, Entry, Work } from "./work.js" */
/** @typedef {{rater?: string, saved?: boolean}} Notes */
/** @typedef {Edit & {slot: string}} Offer */

const PREFIX = "pep review 1";
const SETTLED = `${PREFIX} settled`;

/**
 * FNV-1a, of 64 bits.
 * @param {string} text
 */
function hashOf(text) {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}

/** @param {Offer} offer */
const receiptOf = ({ slot, key, entry }) => hashOf(canonical([slot, key, entry]));

export class Store {
  /** @type {Map<string, string>} The slot of each identity. */
  slots = new Map();

  /**
   * @param {Work} work
   * @param {Ensemble[]} ensembles
   * @param {() => void} onFailure
   */
  constructor(work, ensembles, onFailure) {
    this.work = work;
    this.onFailure = onFailure;
    for (const [identity, entries] of work.inForce) {
      const own = ensembles.filter((each) => each.identity === identity);
      const start = canonical([[...entries], own.map(({ period }) => period.shown_ms)]);
      this.slots.set(identity, `${PREFIX} ${hashOf(identity)} ${hashOf(start)}`);
    }
    this.notesSlot = `${PREFIX} notes ${hashOf([...this.slots.values()].join())}`;
    this.write(`${PREFIX} trial`, { works: true });
    this.write(`${PREFIX} trial`, {});
  }

  /**
   * Storage may be forbidden or full.
   * @template T
   * @param {(storage: Storage) => T} action
   */
  attempt(action) {
    try {
      return action(localStorage);
    } catch {
      this.onFailure();
      return undefined;
    }
  }

  /** @param {string} slot */
  read(slot) {
    return this.attempt((storage) => JSON.parse(storage.getItem(slot) ?? "{}")) ?? {};
  }

  /**
   * @param {string} slot
   * @param {object} content
   */
  write(slot, content) {
    this.attempt((storage) =>
      Object.keys(content).length > 0
        ? storage.setItem(slot, JSON.stringify(content))
        : storage.removeItem(slot),
    );
  }

  /** @returns {Notes} */
  notes() {
    return this.read(this.notesSlot);
  }

  /** @param {Notes} notes */
  note(notes) {
    this.write(this.notesSlot, notes);
  }

  /** @param {string} identity */
  changes(identity) {
    const inForce = this.work.inForce.get(identity);
    const entries = [...(this.work.entries.get(identity) ?? [])];
    return entries.filter(([key, entry]) => !same(entry, inForce?.get(key)));
  }

  /** @param {Set<string>} identities */
  keep(identities) {
    for (const [identity, slot] of this.slots)
      if (identities.has(identity)) this.write(slot, Object.fromEntries(this.changes(identity)));
  }

  /** Makes the work what this page's slots hold, and tells whether they hold any. */
  takeUp() {
    let found = false;
    for (const [identity, slot] of this.slots) {
      const kept = this.read(slot);
      const inForce = [...(this.work.inForce.get(identity) ?? [])];
      this.work.restore(
        inForce.map(([key, entry]) => ({ identity, key, entry: kept[key] ?? entry })),
      );
      found ||= Object.keys(kept).length > 0;
    }
    return found;
  }

  /** What other pages hold for this page's periods and stretches. */
  others() {
    const names = this.attempt((storage) => Object.keys(storage)) ?? [];
    return [...this.slots].flatMap(([identity, own]) => {
      const start = own.slice(0, own.lastIndexOf(" ") + 1);
      return names
        .filter((slot) => slot !== own && slot.startsWith(start))
        .flatMap((slot) =>
          Object.entries(/** @type {Record<string, Entry>} */ (this.read(slot)))
            .filter(([key]) => this.work.inForce.get(identity)?.has(key))
            .map(([key, entry]) => ({ slot, identity, key, entry })),
        );
    });
  }

  /**
   * No page offers these again. They stay in their slots, as their own page may still be open.
   * @param {Offer[]} offers
   */
  settle(offers) {
    if (offers.length === 0) return;
    const settled = this.read(SETTLED);
    for (const offer of offers) settled[receiptOf(offer)] = 1;
    this.write(SETTLED, settled);
  }

  /** Other pages' work that this page lacks, and that has never been in force or turned down. */
  earlier() {
    /** @param {Edit} edit */
    const isInForce = ({ identity, key, entry }) =>
      same(entry, this.work.inForce.get(identity)?.get(key));
    const settled = this.read(SETTLED);
    const open = this.others().filter((offer) => !settled[receiptOf(offer)]);
    this.settle(open.filter(isInForce));
    return open.filter((offer) => !isInForce(offer) && !same(offer.entry, this.work.entry(offer)));
  }
}
