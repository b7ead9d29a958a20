// Which of a recording's channels is the ECG and which the sensor: by their names, or by asking.
import { element, find, input, select, show, write } from "./dom.js";

/** @import { Channel, Sensor } from "./types.js" */
/** @typedef {import("./playback.js").Selection & { sensor: Sensor }} Choice */

// The words that the command goes by, in cli/channels.c.
const ECG = / (ecg|ekg|mlii|lead|electrocardiogram) /;
/** @type {[Sensor, RegExp][]} */
const SENSORS = [
  ["bcg", / (bcg|ballistocardiogram) /],
  ["scg", / (scg|seismocardiogram) /],
  ["icg", /^(?!.* z ).* (dz ?dt|icg) /],
];
const DERIVED = / (rate|hr|bpm|rr|status|quality|magnitude|off|marker|peaks) /;

/** @type {(channels: Channel[], words: RegExp) => number[]} */
function named(channels, words) {
  return channels.flatMap(({ name, sensor }, index) => {
    const text = ` ${name} ${sensor} `.toLowerCase().replace(/[^a-z]/g, " ");
    return words.test(text) && !DERIVED.test(text) ? [index] : [];
  });
}

/** @param {Channel | undefined} channel */
const lacksRate = (channel) => Number.isNaN(channel?.rateHz);

/**
 * @param {Channel[]} channels
 * @returns {{ choice: Choice, certain: boolean }}
 */
export function guess(channels) {
  const ecgs = named(channels, ECG);
  const waves = SENSORS.flatMap(([sensor, words]) =>
    named(channels, words).map((wave) => ({ sensor, wave })),
  ).filter(({ wave }) => wave !== ecgs[0]);
  const { wave, sensor } = waves[0] ?? { wave: -1, sensor: "bcg" };
  const ecg = ecgs[0] ?? (wave === 0 && channels.length > 1 ? 1 : 0);
  const clear = ecgs.length === 1 && (waves.length === 1 || channels.length === 1);
  const certain = clear && !lacksRate(channels[ecg]) && !lacksRate(channels[wave]);
  return { choice: { ecg, wave, sensor, rateHz: 0 }, certain };
}

/** @param {Channel[]} channels */
function optionsFor(channels) {
  return channels.map(({ number, name, sensor }, index) => {
    const label = `${number}: ${name || "no name"}${sensor && ` (${sensor})`}`;
    return new Option(label, String(index));
  });
}

/** @returns {Choice} */
function filledIn() {
  return {
    ecg: Number(select("choice-ecg").value),
    wave: Number(select("choice-wave").value),
    sensor: /** @type {Sensor} */ (select("choice-sensor").value),
    rateHz: input("choice-rate").disabled ? 0 : input("choice-rate").valueAsNumber,
  };
}

/** @param {Channel[]} channels */
function validate(channels) {
  const { ecg, wave } = filledIn();
  const needsRate = lacksRate(channels[ecg]) || lacksRate(channels[wave]);
  select("choice-wave").setCustomValidity(ecg === wave ? "This channel is the ECG." : "");
  select("choice-sensor").disabled = wave < 0;
  input("choice-rate").disabled = !needsRate;
  show("choice-rate-field", needsRate);
}

/**
 * @param {string} name of the recording
 * @param {Channel[]} channels
 * @param {Choice} proposal
 * @returns {Promise<Choice | null>} null if the user declines
 */
export function ask(name, channels, proposal) {
  const dialog = find("choice", HTMLDialogElement);
  write("choice-files", name);
  select("choice-ecg").replaceChildren(...optionsFor(channels));
  select("choice-wave").replaceChildren(new Option("None", "-1"), ...optionsFor(channels));
  select("choice-ecg").value = String(proposal.ecg);
  select("choice-wave").value = String(proposal.wave);
  select("choice-sensor").value = proposal.sensor;
  input("choice-rate").value = String(proposal.rateHz || "");
  element("choice-form").onchange = () => validate(channels);
  validate(channels);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue ? filledIn() : null), {
      once: true,
    });
  });
}
