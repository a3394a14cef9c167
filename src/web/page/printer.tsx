import { useEffect, useState } from "preact/hooks";
import type { Field, ListedPrinter, Opening, Order, Settings } from "../protocol.js";
import { call, messageOf, useCall } from "./api.js";
import { Button, Dialog, Icon, onSubmit, Panel, Problem } from "./parts.js";
import { cleared, Fields, Folded, type Form, TextInput } from "./settings.js";

export const VIRTUAL = "mock:";
/** It prints every style, and pictures, on an ordinary sheet. */
export const FIRST_MODEL = "escp2";
/** A laser or inkjet printer. Letter is the usual sheet only in North America and a few countries besides. */
const OFFICE: Settings = {
  pdf: true,
  paper: /-(US|CA|MX|PH|CL|CO)$/.test(navigator.language) ? "letter" : "a4",
};
/** No printer's name or address has a space at its start. */
const BY_ADDRESS = " address";

function Models({ onChoose, onClose }: { onChoose(id: string | undefined): void; onClose(): void }) {
  const [search, setSearch] = useState("");
  const { value: models, error, isStale } = useCall("models", { search });
  return (
    <Dialog title="Choose a model" onClose={onClose}>
      <form onSubmit={onSubmit(() => !isStale && models?.[0] && onChoose(models[0].id))}>
        <label for="model-search">Search by maker, model or language</label>
        <input
          id="model-search"
          type="search"
          autocomplete="off"
          placeholder="epson lx-350"
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      </form>
      <Problem text={error} />
      <ul class="models">
        {search === "" && (
          <li>
            <Button onClick={() => onChoose(undefined)}>
              Office printer <span class="muted">laser or inkjet, by PDF</span>
            </Button>
          </li>
        )}
        {models?.map(({ id, name, about }) => (
          <li key={id}>
            <Button onClick={() => onChoose(id)}>
              {name} <span class="muted">{about}</span>
            </Button>
          </li>
        ))}
        {models?.length === 0 && (
          <li class="muted none">No model has that name. Search for its maker, or for “generic”.</li>
        )}
      </ul>
    </Dialog>
  );
}

function Save({
  order,
  onSaved,
  onClose,
}: {
  order: Order;
  onSaved(name: string, opening: Opening): void;
  onClose(): void;
}) {
  const [error, setError] = useState<string>();
  function save(form: FormData) {
    const name = String(form.get("name")).trim();
    call("save", { ...order, name, isDefault: form.has("default") }).then(
      (opening) => onSaved(name, opening),
      (error: unknown) => setError(messageOf(error)),
    );
  }
  return (
    <Dialog title="Save this printer" onClose={onClose}>
      <form onSubmit={onSubmit(save)}>
        <label for="saved-name">Name</label>
        <input id="saved-name" name="name" type="text" placeholder="desk" autocomplete="off" required />
        <p class="muted">It keeps the address, the model and the paper, for this page and for the command.</p>
        <label class="tick">
          <input type="checkbox" name="default" /> Make it the default
        </label>
        <Problem text={error} />
        <div class="buttons end">
          <button class="primary">Save</button>
        </div>
      </form>
    </Dialog>
  );
}

/** The printers that have been found. Bluetooth takes some seconds, so it is searched only on request. */
function useFound(isOn: boolean) {
  const [state, setState] = useState({ printers: [] as ListedPrinter[], note: "", isLooking: false });
  async function look(bluetooth: boolean) {
    setState((state) => ({ ...state, isLooking: true, note: bluetooth ? "Looking…" : "" }));
    try {
      const { printers, notes } = await call("find", { bluetooth });
      const count = `Found ${printers.length || "no"} printer${printers.length > 1 ? "s" : ""}.`;
      setState({ printers, note: bluetooth ? [count, ...notes].join(" ") : "", isLooking: false });
    } catch (error) {
      setState((state) => ({ ...state, note: messageOf(error), isLooking: false }));
    }
  }
  useEffect(() => void (isOn && look(false)), []);
  return { ...state, look };
}

interface Props {
  opening: Opening;
  onOpening(opening: Opening): void;
  to: string;
  onTo(to: string): void;
  fields: Field[];
  form: Form;
  /** Absent while a job runs. */
  onTestPage?: () => void;
}

export function PrinterPanel({ opening, onOpening, to, onTo, fields, form, onTestPage }: Props) {
  const [dialog, setDialog] = useState<"models" | "save">();
  const [wantsAddress, setWantsAddress] = useState(false);
  const found = useFound(opening.discovery);
  const close = () => setDialog(undefined);
  const { facts, settings } = form;
  const ofPrinter = fields.filter(({ group }) => group === "Printer");
  const offered = ofPrinter.filter(({ name }) => (facts?.choices[name]?.length ?? 0) > 1);
  const ofJob = fields.filter(({ group, common }) => group !== "Printer" && !common);
  const isSaved = (name: string) => opening.saved.some((printer) => printer.to === name);
  const isTyped =
    wantsAddress || !(to === VIRTUAL || isSaved(to) || found.printers.some((one) => one.to === to));

  /** A printer's settings belong to its model, and go with it. */
  const setModel = (profile: string | undefined, more: Settings = {}) =>
    form.set({ ...cleared(ofPrinter), pdf: undefined, profile, ...more });
  function choose(chosen: string) {
    setWantsAddress(chosen === BY_ADDRESS);
    onTo(chosen === BY_ADDRESS ? "" : chosen);
    const suggested = found.printers.find((printer) => printer.to === chosen)?.profile;
    if (chosen === BY_ADDRESS || chosen === VIRTUAL) {
      if (!settings.profile && !(settings.pdf && chosen === BY_ADDRESS)) setModel(FIRST_MODEL);
    } else setModel(suggested);
  }
  const listed = (label: string, printers: ListedPrinter[]) =>
    printers.length > 0 && (
      <optgroup label={label}>
        {printers.map(({ to, description }) => (
          <option key={to} value={to}>
            {description === to ? to : `${description} (${to})`}
          </option>
        ))}
      </optgroup>
    );

  const plain = settings.pdf ? "Office printer" : "Not chosen: plain text";
  return (
    <Panel name="printer" title="Printer">
      <Problem text={opening.trouble} />
      <div class="field stacked">
        <label for="printer">Print on</label>
        <select
          id="printer"
          value={isTyped ? BY_ADDRESS : to}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          {listed("Saved", opening.saved)}
          {listed("Found", found.printers)}
          <option value={VIRTUAL}>Virtual printer (uses no paper)</option>
          <option value={BY_ADDRESS}>Network or Bluetooth address…</option>
        </select>
      </div>
      {isTyped && (
        <div class="field stacked explained">
          <label for="address">Address</label>
          <TextInput
            id="address"
            value={to}
            onValue={(text) => onTo(text.trim())}
            placeholder="socket://192.168.1.50"
            isPatient
          />
          <p class="help" id="address-help">
            It starts with socket://, lpd://, ipp://, ble:// or bluetooth://
          </p>
        </div>
      )}
      <div class="field stacked">
        <span id="model-label">Model</span>
        <button
          type="button"
          class="model"
          id="model"
          aria-labelledby="model-label model"
          aria-haspopup="dialog"
          onClick={() => setDialog("models")}
        >
          <span>{facts && (facts.model?.name ?? plain)}</span>
          <Icon name="search" />
        </button>
      </div>
      <Fields fields={offered.filter(({ common }) => common)} form={form} />
      <Fields fields={fields.filter(({ group, common }) => group !== "Printer" && common)} form={form} />
      <Folded title="Printer settings" fields={offered.filter(({ common }) => !common)} form={form} />
      <Folded title="Job" fields={ofJob} form={form} />
      <div class="links">
        <Button
          kind="link"
          isOff={!onTestPage || to === "" || Boolean(settings.pdf)}
          onClick={() => onTestPage?.()}
        >
          Print a test page
        </Button>
        <Button kind="link" isOff={to === "" || Boolean(settings.pdf)} onClick={() => setDialog("save")}>
          Save printer
        </Button>
        {opening.discovery && (
          <Button kind="link" isOff={found.isLooking} onClick={() => found.look(true)}>
            Find printers
          </Button>
        )}
      </div>
      <p class="muted note" role="status">
        {found.note}
      </p>
      {dialog === "models" && (
        <Models onClose={close} onChoose={(id) => (setModel(id, id ? {} : OFFICE), close())} />
      )}
      {dialog === "save" && (
        <Save
          order={{ readings: [], to, settings }}
          onClose={close}
          onSaved={(name, opening) => {
            onOpening(opening);
            setWantsAddress(false);
            onTo(name);
            form.set(cleared(ofPrinter));
            close();
          }}
        />
      )}
    </Panel>
  );
}
