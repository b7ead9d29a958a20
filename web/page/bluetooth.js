// The wearable over Web Bluetooth.
import { native, textAt } from "./library.js";

/** @returns {Promise<import("./types.js").Transport>} */
export async function chooseBluetooth() {
  const [serviceUuid = "", commandUuid = "", ...notifying] = [0, 1, 2, 3].map((index) =>
    textAt(native.link_uuid(index)),
  );
  const device = await navigator.bluetooth.requestDevice({
    filters: [{ services: [serviceUuid] }],
  });
  /** @type {BluetoothCharacteristic | undefined} */
  let commands;
  let listening = new AbortController();

  return {
    name: device.name ?? "Bluetooth",
    serial: false,
    async open(onBytes, onDrop) {
      listening = new AbortController();
      const { signal } = listening;
      device.addEventListener("gattserverdisconnected", onDrop, { signal });
      const service = await (await device.gatt.connect()).getPrimaryService(serviceUuid);
      commands = await service.getCharacteristic(commandUuid);
      for (const uuid of notifying) {
        const characteristic = await service.getCharacteristic(uuid);
        const pass = () => {
          const { buffer, byteOffset, byteLength } = characteristic.value;
          onBytes(new Uint8Array(buffer, byteOffset, byteLength));
        };
        characteristic.addEventListener("characteristicvaluechanged", pass, { signal });
        await characteristic.startNotifications();
      }
    },
    async write(bytes) {
      await commands?.writeValue(bytes);
    },
    async close() {
      listening.abort();
      device.gatt.disconnect();
    },
  };
}
