import { createInterface } from "node:readline";
import { interrupted } from "../deliver/events.js";
import { oneLine } from "../text/controls.js";

/** Asks on standard error and reads standard input, which may be a pipe of answers. */
export function openQuestions() {
  const lines = createInterface({
    input: process.stdin,
    output: process.stderr,
    terminal: process.stdin.isTTY,
  });
  const answers = lines[Symbol.asyncIterator]();
  let [closed, cancelled] = [false, false];
  lines.on("close", () => (closed = true));
  lines.on("SIGINT", () => {
    cancelled = true;
    lines.close();
  });
  return {
    /** An empty answer, or the end of the input, gives the fallback. */
    async ask(question: string, fallback = "") {
      lines.setPrompt(oneLine(fallback ? `${question} [${fallback}]: ` : `${question}: `));
      if (!closed) lines.prompt();
      const answer = await answers.next();
      if (answer.done || !process.stdin.isTTY) process.stderr.write("\n");
      if (cancelled) throw interrupted();
      return (answer.done ? "" : oneLine(answer.value).trim()) || fallback;
    },
    close: () => lines.close(),
  };
}
