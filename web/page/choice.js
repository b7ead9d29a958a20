// Asks which of a recording's channels is the ECG and which the sensor.
import { element, find, input, select, show, write } from "./dom.js";

/** @import { Channel, Sensor } from "./types.js" */
/** @typedef {import("./playback.js").Selection & { sensor: Sensor }} Choice */
/** @typedef {{ choice: Choice, certain: boolean }} Guess the library's, from the channels' names */

/** @param {Channel | undefined} channel */
const lacksRate = (channel) => Number.isNaN(channel?.rateHz);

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
