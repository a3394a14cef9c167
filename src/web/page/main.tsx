import { render } from "preact";
import { useState } from "preact/hooks";
import type { Field, Opening, Settings } from "../protocol.js";
import { call, messageOf, token, useCall, useKept } from "./api.js";
import { Actions, useJob } from "./job.js";
import { Command, Notes } from "./notes.js";
import { Paper } from "./paper.js";
import { Problem } from "./parts.js";
import { FIRST_MODEL, PrinterPanel, VIRTUAL } from "./printer.js";
import { ReadingsPanel, useReadings } from "./readings.js";
import { SettingsPanel } from "./settings.js";

const isOfPrinter = ({ group }: Field) => ["Printer", "Job", "Output"].includes(group);
const bearsOnReading = ({ group, name }: Field) => group === "Input" || name === "lang";

function App({ first }: { first: Opening }) {
  const [opening, setOpening] = useState(first);
  const [to, setTo] = useKept("to", first.defaultPrinter ?? VIRTUAL);
  const [all, setAll] = useKept<Settings>("settings", first.defaultPrinter ? {} : { profile: FIRST_MODEL });
  // Only a PDF can be printed as a booklet.
  const fields = opening.fields.filter(({ name }) => name !== "booklet" || all.pdf);
  const only = (some: Field[]): Settings => Object.fromEntries(some.map(({ name }) => [name, all[name]]));
  const settings = only(fields);

  const readings = useReadings(opening.sample, only(fields.filter(bearsOnReading)));
  const job = useJob();
  // Until an address has been typed, the paper is the virtual printer's.
  const shownTo = to || VIRTUAL;
  const printerSettings = only(fields.filter(({ group }) => group === "Printer"));
  const facts = useCall("printer", { readings: [], to: shownTo, settings: printerSettings });
  const order = readings.chosen && { readings: readings.chosen, to: shownTo, settings };
  const summary = useCall("summary", order);

  const form = {
    settings,
    facts: facts.value,
    set: (changes: Settings) => setAll((all) => ({ ...all, ...changes })),
  };
  const canPrint = order && order.readings.length > 0 && !summary.error && summary.value?.sheets.length !== 0;
  const refused = readings.list.filter(({ refusal }) => refusal).map(({ name }) => name);
  const known = summary.error ? undefined : summary.value;
  const notes = known ? known.warnings.length + known.omissions.length + refused.length : 0;
  const name = readings.list.find(({ id }) => id === order?.readings[0]?.id)?.name ?? "reader";
  return (
    <>
      <div class="side left">
        <header>
          <img src={`/icon.svg?token=${token}`} alt="" />
          <h1>platen</h1>
        </header>
        <ReadingsPanel readings={readings} />
        <SettingsPanel fields={fields.filter((field) => !isOfPrinter(field))} form={form} />
      </div>
      <Paper order={order} summary={summary} notes={notes} />
      <div class="side right">
        <PrinterPanel
          opening={opening}
          onOpening={setOpening}
          to={to}
          onTo={setTo}
          fields={fields.filter(isOfPrinter)}
          form={form}
          onTestPage={
            job.isRunning ? undefined : () => job.print({ readings: [], to, settings: printerSettings }, true)
          }
        />
        {known && notes > 0 && <Notes summary={known} refused={refused} />}
        {known && canPrint && <Command command={known.command} unsaved={readings.pasted} />}
      </div>
      <Actions job={job} order={canPrint ? { ...order, to } : undefined} name={name} />
    </>
  );
}

const root = document.body.appendChild(Object.assign(document.createElement("div"), { className: "app" }));
call("open", {}).then(
  (opening) => render(<App first={opening} />, root),
  (error: unknown) => render(<Problem text={messageOf(error)} />, root),
);
