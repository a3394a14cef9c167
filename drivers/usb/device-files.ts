// On Linux a USB printer has two names: its place on the bus, and the device file of the kernel's usblp driver.
import { constants } from "node:fs";
import { open, readdir } from "node:fs/promises";
import { errorCode } from "../../src/model/errors.js";
import { busyWithProgram } from "../advice.js";
import { sysfsText } from "../file/device.js";

/** The device files, such as /dev/usb/lp0, of the device at `node`, such as /dev/bus/usb/001/002. */
export async function deviceFilesOf(node: string, sys = "/sys"): Promise<string[]> {
  const place = node.split("/").slice(-2).map(Number).join();
  const files = [];
  for (const name of await readdir(`${sys}/class/usbmisc`).catch(() => [])) {
    const number = async (file: string) =>
      Number(await sysfsText(`${sys}/class/usbmisc/${name}/device/../${file}`));
    if (/^lp\d+$/.test(name) && [await number("busnum"), await number("devnum")].join() === place)
      files.push(`/dev/usb/${name}`);
  }
  return files;
}

/** Taking the printer from usblp would cut off a program that is printing to its device file. */
export async function checkNotInUse(path: string): Promise<void> {
  try {
    await (await open(path, constants.O_WRONLY | constants.O_NONBLOCK)).close();
  } catch (error) {
    if (errorCode(error) === "EBUSY") throw busyWithProgram(path, error);
  }
}
