// Most runs end before V8's costlier optimisations would pay. These settings change nothing but speed.
import { statSync } from "node:fs";
import { setFlagsFromString } from "node:v8";

const SHORT_READING_BYTES = 40_000;

function fileBytes(word: string): number {
  try {
    return statSync(word, { throwIfNoEntry: false })?.size ?? 0;
  } catch {
    return 0;
  }
}

export function setV8Flags(words: string[]): void {
  // Other versions of V8 may not know these flags, and would say so.
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling");
  // For a short reading only a loop that runs on, such as that of a picture, is worth optimising at all.
  const bytes = words.reduce((sum, word) => sum + fileBytes(word), 0);
  if (bytes > 0 && bytes < SHORT_READING_BYTES) setFlagsFromString("--interrupt-budget=1000000");
}
