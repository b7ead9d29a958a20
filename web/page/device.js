// The wearable as a source: keeps it sampling, and connects again when the link drops.
import { lend, native, on } from "./library.js";

/** @import { Source, Transport } from "./types.js" */

const STEER_MS = 500; // a serial device stops after 3 s without a command
const SILENCE_MS = 3000; // it sends a status every second

const ignore = () => {};

/** @implements {Source} */
export class Device {
  running = false;
  #transport;
  #connected = false;
  #heardAt = performance.now();
  #steeredAt = 0;
  #timer = 0;
  #closing = new AbortController();
  /** Writes, openings and closings take turns: neither API allows two at once. */
  #turn = Promise.resolve();
  #waiting = 0;

  /** @param {Transport} transport */
  constructor(transport) {
    this.#transport = transport;
    this.name = transport.name;
  }

  /** Fails if the first attempt does. */
  async connect() {
    if (!native.link_open(this.#transport.serial)) throw new Error("The library is out of memory.");
    const { signal } = this.#closing;
    on(
      "send",
      (bytes) => this.#connected && this.#inTurn(() => this.#transport.write(bytes)),
      signal,
    );
    on("deviceStatus", () => (this.#heardAt = performance.now()), signal);
    await this.#open();
    if (!signal.aborted) this.#timer = setInterval(() => this.#tend(), STEER_MS);
  }

  get trouble() {
    if (!this.#connected) return "not connected; trying again";
    if (native.link_is_foreign()) return "the device speaks another version of the protocol";
    const silent = performance.now() - this.#heardAt > SILENCE_MS;
    return this.running && silent ? "no answer; is the device on?" : null;
  }

  get state() {
    return this.trouble ?? (this.running ? "live" : "stopped");
  }

  get lostPackets() {
    return native.link_lost_packets();
  }

  start() {
    this.running = true;
    this.#heardAt = performance.now();
    this.#steer();
  }

  stop() {
    this.running = false;
    this.#steer();
    native.engine_finish();
  }

  /** @type {(channel: import("./types.js").ChannelName, up: boolean) => void} */
  stepGain(channel, up) {
    native.link_step_gain(channel === "ecg", up);
  }

  async close() {
    this.stop();
    this.#closing.abort();
    clearInterval(this.#timer);
    // An attempt to connect may wait for a long time, unless closing ends it.
    if (!this.#connected) await this.#transport.close().catch(ignore);
    await this.#inTurn(() => this.#transport.close());
  }

  /** A failure needs no answer: the next round repeats what is missing. @param {() => Promise<void>} job */
  #inTurn(job) {
    this.#waiting++;
    this.#turn = this.#turn
      .then(job)
      .catch(ignore)
      .finally(() => this.#waiting--);
    return this.#turn;
  }

  async #open() {
    await this.#transport.open(
      (bytes) => this.#receive(bytes),
      () => (this.#connected = false),
    );
    this.#connected = true;
    this.#heardAt = performance.now();
    if (!this.#closing.signal.aborted) this.#steer();
  }

  /** @param {Uint8Array} bytes */
  #receive(bytes) {
    if (this.#closing.signal.aborted) return;
    lend(bytes, (address) => native.link_receive(address, bytes.length));
    // A hidden tab's timers may wait a minute, but its data keeps coming.
    if (performance.now() - this.#steeredAt > 2 * STEER_MS) this.#steer();
  }

  #steer() {
    this.#steeredAt = performance.now();
    native.link_steer(this.running);
  }

  #tend() {
    if (this.#waiting > 0) return;
    if (this.#connected) this.#steer();
    else
      this.#inTurn(() =>
        this.#transport
          .close()
          .catch(ignore)
          .then(() => this.#open()),
      );
  }
}
