// Controls made from the table of options.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Field, PrinterFacts, Settings } from "../protocol.js";
import { Button, Panel, sentence } from "./parts.js";

/** The paper is redrawn once typing has paused for this long. */
const TYPING_MS = 300;
const OTHER = "other";
const HEADINGS: Partial<Record<Field["group"], string>> = { Pages: "Layout", Input: "Reading the files" };

type Value = string | boolean | undefined;

export interface Form {
  settings: Settings;
  set(changes: Settings): void;
  facts?: PrinterFacts;
}

interface TextProps {
  id: string;
  value: string;
  onValue(value: string): void;
  placeholder?: string;
  range?: { least: number; most: number };
  label?: string;
  /** Nothing is made of it until Enter is pressed or it is left. */
  isPatient?: boolean;
}

export function TextInput({ id, value, onValue, placeholder, range, label, isPatient }: TextProps) {
  const [typed, setTyped] = useState(value);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => setTyped(value), [value]);
  useEffect(() => () => clearTimeout(timer.current), []);
  const take = (text: string, delay?: number) => {
    clearTimeout(timer.current);
    setTyped(text);
    if (delay === undefined) onValue(text);
    else if (!isPatient) timer.current = setTimeout(() => onValue(text), delay);
  };
  const shared = { id, placeholder, value: typed, "aria-label": label, "aria-describedby": `${id}-help` };
  return (
    <input
      {...shared}
      {...((range ? { type: "number", min: range.least, max: range.most } : { type: "text" }) as {
        type: "text";
      })}
      autocomplete="off"
      spellcheck={false}
      onInput={(event) => take(event.currentTarget.value, TYPING_MS)}
      onChange={(event) => take(event.currentTarget.value)}
    />
  );
}

function Control({ field, form, id }: { field: Field; form: Form; id: string }) {
  const { name, type } = field;
  const value = form.settings[name];
  const usual = form.facts?.usual[name] ?? field.default;
  const [isOther, setOther] = useState(false);
  const set = (value: Value) =>
    form.set({ [name]: value === "" || String(value) === String(usual) ? undefined : value });
  const shared = { id, "aria-describedby": `${id}-help` };

  if (type.kind === "switch" || type.kind === "callback") {
    if (usual !== undefined || !field.helpOff) {
      const onChange = (isOn: boolean) => set(isOn || (usual === undefined ? undefined : false));
      const checked = Boolean(value ?? usual);
      return <input {...shared} type="checkbox" checked={checked} onChange={() => onChange(!checked)} />;
    }
    return (
      <select
        {...shared}
        value={String(value ?? "")}
        onChange={({ currentTarget: { value } }) => set(value && value === "true")}
      >
        <option value="">automatic</option>
        <option value="true">on</option>
        <option value="false">off</option>
      </select>
    );
  }

  const choices = (form.facts?.choices[name] ?? (type.kind === "choice" ? type.choices : undefined))?.map(
    String,
  );
  const shown = String(value ?? usual ?? "");
  if (!choices) {
    const placeholder = String(usual ?? (type.kind === "ranges" ? "all" : "automatic"));
    const range = type.kind === "whole" ? type : undefined;
    // A number that is shown can be stepped from.
    const text = range ? shown : String(value ?? "");
    return <TextInput id={id} value={text} onValue={set} placeholder={placeholder} range={range} />;
  }
  // A text with choices, as paper is, may also be typed.
  const isTyped = type.kind === "text" && (isOther || !choices.includes(shown));
  return (
    <>
      <select
        {...shared}
        value={isTyped ? OTHER : shown}
        onChange={({ currentTarget: { value } }) => (
          setOther(value === OTHER),
          value === OTHER || set(value)
        )}
      >
        {usual === undefined && <option value="">automatic</option>}
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
        {type.kind === "text" && <option value={OTHER}>other…</option>}
      </select>
      {isTyped && (
        <TextInput
          id={`${id}-other`}
          label={`Other ${field.label.toLowerCase()}`}
          value={choices.includes(shown) ? "" : shown}
          placeholder="210x148mm"
          onValue={set}
        />
      )}
    </>
  );
}

export function Fields({ fields, form }: { fields: Field[]; form: Form }) {
  return fields.map((field) => {
    const id = `setting-${field.name}`;
    const { common, type, label } = field;
    // The control itself shows the default.
    const help = sentence(field.help.replace(" (default)", "") || `off: ${field.helpOff}`);
    const isExplained = !common && help !== label;
    const isLong = type.kind === "text" && type.what === "template";
    return (
      <div
        class={`field${isExplained ? " explained" : ""}${isLong ? " stacked" : ""}`}
        key={field.name}
        title={common ? help : undefined}
      >
        <label for={id}>{label}</label>
        <Control field={field} form={form} id={id} />
        <p class="help" id={`${id}-help`}>
          {help}
        </p>
      </div>
    );
  });
}

/** Settings that are folded away. It says how many of them have been changed, so that none acts unseen. */
export function Folded({ title, fields, form }: { title: string; fields: Field[]; form: Form }) {
  const changed = fields.filter(({ name }) => form.settings[name] !== undefined).length;
  const [isOpen, setOpen] = useState(false);
  if (fields.length === 0) return null;
  return (
    <details class="folded" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} {changed > 0 && <span class="badge">{changed} changed</span>}
      </summary>
      {isOpen && <Fields fields={fields} form={form} />}
    </details>
  );
}

export const cleared = (fields: Field[]): Settings =>
  Object.fromEntries(fields.map(({ name }) => [name, undefined]));

export function SettingsPanel({ fields, form }: { fields: Field[]; form: Form }) {
  const rest = fields.filter(({ common }) => !common);
  const groups = [...new Set(rest.map(({ group }) => group))];
  const isChanged = fields.some(({ name }) => form.settings[name] !== undefined);
  return (
    <Panel name="settings" title="Settings">
      <Fields fields={fields.filter(({ common }) => common)} form={form} />
      {groups.map((group) => (
        <Folded
          key={group}
          title={HEADINGS[group] ?? group}
          fields={rest.filter((field) => field.group === group)}
          form={form}
        />
      ))}
      <div class="links">
        <Button kind="link" isOff={!isChanged} onClick={() => form.set(cleared(fields))}>
          Reset settings
        </Button>
      </div>
    </Panel>
  );
}
