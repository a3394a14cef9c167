// What each of these tests needs beyond Node, so that a clone can run all that it has the means for.
import { existsSync, readdirSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

/** The folder of real readings, web pages and others' tables. They are other people's work, and so not in the project. */
export const SHARED = join(import.meta.dirname, "../../../shared");

const CUPS = ["root", "cupsd", "lp", "lpr"];
const GUEST = ["qemu-system-x86_64", "busybox", "cpio", "modprobe", "apt-get"];

/** By test file: `../shared`, `root`, a file, or a program. */
const NEEDS = {
  articles: ["../shared"],
  "as-found": ["../shared"],
  bidi: ["/usr/share/unicode/BidiCharacterTest.txt"],
  books: ["../shared"],
  corpus: ["../shared"],
  "less-paper": ["../shared"],
  "pandoc-cases": ["pandoc"],
  install: ["git", "man"],
  pdf: ["pdftotext"],
  "printer-db": ["../shared"],
  programs: ["pandoc", "tesseract", "pdftoppm"],
  page: ["chromium"],
  raster: ["tesseract"],
  "wire-cost": ["../shared"],
  "delivery/bluetooth": [...GUEST, "btvirt", "btmgmt", "dbus-daemon", "python3"],
  "delivery/cups": CUPS,
  "delivery/cases": ["../shared", "socat", ...CUPS],
  "delivery/filter": CUPS,
  "delivery/serial": ["socat"],
  "delivery/usb": GUEST,
  "delivery/wine": [...CUPS, "wine", "unshare"],
};

/** In CI all counts as present, so that a lack fails there. */
export function has(need) {
  if (process.env.CI) return true;
  if (need === "../shared") return existsSync(SHARED);
  if (isAbsolute(need)) return existsSync(need);
  if (need === "root") return process.getuid?.() === 0;
  return [...process.env.PATH.split(delimiter), "/usr/sbin"].some((folder) => existsSync(join(folder, need)));
}

/** The test files that cannot run here, each with what it lacks. */
export function leftOut() {
  return readdirSync(import.meta.dirname, { recursive: true })
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.endsWith(".test.ts"))
    .map((file) => ({
      file: `test/real/${file}`,
      lacks: NEEDS[file.split(".")[0]]?.filter((need) => !has(need)),
    }))
    .filter(({ lacks }) => lacks?.length > 0);
}

/** Vitest's global set-up. What it returns runs after the tests. */
export default function setUp() {
  return () => {
    for (const { file, lacks } of leftOut())
      console.log(`Left out ${file}, for want of ${lacks.join(", ")}.`);
    if (!has("../shared")) console.log("Tests that are marked as skipped need ../shared too.");
  };
}
