import { statSync } from "node:fs";
import { isIP } from "node:net";
import { inputError } from "../../src/model/errors.js";
import { isSerialPort } from "./device.js";
import { orNothing } from "./replace.js";

const HOST_AND_PORT = /^([\w.-]+|\[[\da-f:]+\]):\d+$/i;
const DOTTED_NUMBERS = /^\d+(\.\d+){2,}$/;
/** The endings of host names that are in common use, in public and on home and office networks. */
const DOMAIN =
  /\.(com|org|net|edu|gov|int|info|biz|dev|app|xyz|cloud|arpa|box|corp|example|home|host|internal|intra|intranet|invalid|lan|local|localdomain|localhost|localnet|office|private|router|school)\.?$/i;
/** Any other ending of two letters is taken for a country's. These name a kind of file or of printer. */
const COUNTRY = /\.(?!md|ps|lp|pr|fx|lq|lx|tm|js|ts|py|sh|gz)[a-z]{2}\.?$/i;

function looksLikeHost(text: string): boolean {
  if (isIP(text) || HOST_AND_PORT.test(text) || DOTTED_NUMBERS.test(text)) return true;
  return /^[\w-]+(\.[\w-]+)+\.?$/.test(text) && (DOMAIN.test(text) || COUNTRY.test(text));
}

/**
 * Refuses a name that looks like another kind of destination, where a file would pass for a print. That an
 * ordinary file has the name is no excuse, since an earlier slip may have made it. A pipe or a device is one.
 */
export function checkNotMistyped(text: string): void {
  if (orNothing(() => !statSync(text).isFile())) return;
  if (/^COM\d+$/i.test(text)) throw isSerialPort(text);
  const refuse = (fault: string, mend: string) => {
    throw inputError(`${fault}. ${mend}, or ./${text} for a file of that name.`);
  };
  if (looksLikeHost(text)) {
    refuse(`${text} looks like a network printer`, `Use socket://${isIP(text) === 6 ? `[${text}]` : text}`);
  }
  // A shell leaves one backslash of a share's name that has no quotes.
  if (process.platform !== "win32" && /^([a-z]:)?\\/i.test(text)) {
    refuse(
      `${text} is a name on Windows`,
      "Add a shared printer to CUPS as smb://HOST/SHARE and use cups:QUEUE",
    );
  }
  if (!/[./\\:]/.test(text)) {
    const queue =
      process.platform === "win32"
        ? `windows:${text} for a Windows printer`
        : `cups:${text} for a CUPS queue`;
    refuse(`no printer is saved as "${text}"`, `Use ${queue}`);
  }
}
