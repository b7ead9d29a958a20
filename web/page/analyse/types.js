// What passes between the page and its worker.

/** @typedef {{ path: string, file: Blob, role: string }} Given a role of "" is to be guessed */

/**
 * @typedef {object} Request
 * @property {"propose" | "run"} action
 * @property {string} task
 * @property {Given[]} files
 * @property {[string, string][]} settings
 * @property {string} options as typed
 */

/** @typedef {{ value: string, number: number, name: string, unit: string, sensor: string }} Channel */
/** @typedef {{ name: string, title: string | null, content: Blob }} Output */

/**
 * @typedef {object} Answer
 * @property {Map<string, string>} roles by path
 * @property {Channel[]} channels
 * @property {Record<string, string>} proposal by field
 * @property {string} summary
 * @property {string[]} warnings
 * @property {string | null} error
 * @property {Output[]} outputs
 */

/** @returns {Answer} */
export const emptyAnswer = () => ({
  roles: new Map(),
  channels: [],
  proposal: {},
  summary: "",
  warnings: [],
  error: null,
  outputs: [],
});
