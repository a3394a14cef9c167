// What the page says about the paper, beside it.
import { useState } from "preact/hooks";
import type { Summary } from "../protocol.js";
import { Button, Panel } from "./parts.js";

export function Notes({
  summary: { warnings, omissions },
  refused,
}: {
  summary: Summary;
  refused: string[];
}) {
  return (
    <Panel name="notes" title="Before you print">
      <ul>
        {refused.map((name, i) => (
          <li key={i} class="warning">
            <bdi>{name}</bdi> is left out, because it cannot be read.
          </li>
        ))}
        {warnings.map((warning) => (
          <li key={warning} class="warning">
            {warning}
          </li>
        ))}
        {omissions.map(({ reason, words, firstWords }, i) => (
          <li key={i}>
            Left out: {reason}, {words} {words === 1 ? "word" : "words"}
            <span class="muted">
              , from “<bdi>{firstWords}</bdi>”
            </span>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

/** `unsaved` names the readings that are no file of the user's. */
export function Command({ command, unsaved }: { command: string; unsaved: string[] }) {
  const [copied, setCopied] = useState<string>();
  return (
    <Panel name="command" title="The same, as a command">
      <code>
        {command.split(/( )(?=--)/).map((word, i) => (word === " " ? word : <span key={i}>{word}</span>))}
      </code>
      {unsaved.length > 0 && <p class="muted">It needs the text in a file: {unsaved.join(", ")}</p>}
      <div class="links">
        <Button
          kind="link"
          onClick={() => navigator.clipboard.writeText(command).then(() => setCopied(command))}
        >
          {copied === command ? "Copied" : "Copy"}
        </Button>
      </div>
    </Panel>
  );
}
