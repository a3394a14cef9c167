import { hasControl } from "../../text/controls.js";
import { STANDARD_INPUT } from "../files.js";
import type { SavedResume } from "./saved-resume.js";
import { powerShellWord, shellWord } from "./shell-word.js";

/** Windows PowerShell 5.1 hands such a word to a program changed, and no quoting suits both it and version 7. */
const isSpoiltByPowerShell = (word: string) => /"|\s.*\\$/.test(word) || hasControl(word);

function powerShellLine({ jobs, standardInput }: SavedResume, folder?: string): string {
  if (jobs.flat().some(isSpoiltByPowerShell)) return "platen resume";
  const commands = jobs.map((given) => {
    // PowerShell has no `<`.
    const words = standardInput ? given.with(given.lastIndexOf(STANDARD_INPUT), standardInput) : given;
    // Version 5.1 drops an empty word, so an empty value is joined to its flag.
    const joined = words.map((word, i) => (words[i + 1] === "" ? `${word}=` : word)).filter(Boolean);
    return `platen print ${joined.map(powerShellWord).join(" ")}`;
  });
  if (folder) commands.unshift(`cd -LiteralPath ${powerShellWord(folder)}`);
  // Version 5.1 has no `&&` either.
  return commands.reduceRight((rest, command) => `${command}; if ($?) { ${rest} }`);
}

/** The line that prints what is left, for this system's shell. It first goes to `folder`, if that is given. */
export function resumeLine(saved: SavedResume, folder?: string, platform = process.platform): string {
  if (platform === "win32") return powerShellLine(saved, folder);
  const input = saved.standardInput ? ` < ${shellWord(saved.standardInput)}` : "";
  const commands = saved.jobs.map((words) => `platen print ${words.map(shellWord).join(" ")}${input}`);
  return [...(folder ? [`cd ${shellWord(folder)}`] : []), ...commands].join(" && ");
}
