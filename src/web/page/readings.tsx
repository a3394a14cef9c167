import { useEffect, useRef, useState } from "preact/hooks";
import type { Order, Outline, Settings, Upload } from "../protocol.js";
import { call, messageOf, upload, useCall, useKept } from "./api.js";
import { chapterOf, chaptersText, tick } from "./chapters.js";
import { Button, Dialog, Icon, onSubmit, Panel, Problem, sentence } from "./parts.js";
import { VIRTUAL } from "./printer.js";

const PASTED = "pasted-text";

interface Reading {
  key: string;
  name: string;
  /** Absent until it has been uploaded. */
  id?: string;
  outline?: Outline;
  refusal?: string;
  /** The settings, as JSON, that gave the outline or the refusal. */
  readWith?: string;
  unticked: string[];
}

export type Readings = ReturnType<typeof useReadings>;

/** The list of readings. While it is empty the sample stands in. `settings` are those that bear on reading. */
export function useReadings(sample: Upload, settings: Settings) {
  const sampleReading: Reading = { ...sample, key: sample.id, unticked: [] };
  const [list, setList] = useKept<Reading[]>("readings", [sampleReading]);
  const orSample = (rest: Reading[]) => (rest.length > 0 ? rest : [sampleReading]);
  // A reload ends an upload.
  useEffect(() => setList((all) => orSample(all.filter(({ id }) => id))), []);

  const change = (key: string, facts: Partial<Reading>) =>
    setList((all) => all.map((reading) => (reading.key === key ? { ...reading, ...facts } : reading)));
  const isRead = ({ id, refusal, readWith }: Reading) =>
    id ? readWith === JSON.stringify(settings) : !!refusal;
  const chosen: Order["readings"] = list
    .filter(({ id, refusal }) => id && !refusal)
    .map(({ id, outline, unticked }) => ({ id: id!, chapters: chaptersText(outline?.parts ?? [], unticked) }))
    .filter(({ chapters }) => chapters !== "");

  return {
    list,
    settings,
    change,
    isRead,
    pasted: list.map(({ name }) => name).filter((name) => name.startsWith(PASTED)),
    isSample: list[0]?.id === sample.id,
    /** Undefined while any is being read. */
    chosen: list.every(isRead) ? chosen : undefined,
    add(files: File[]) {
      const added = files.map(({ name }): Reading => ({ key: crypto.randomUUID(), name, unticked: [] }));
      setList((all) => orSample([...all.filter(({ id }) => id !== sample.id), ...added]));
      added.forEach(({ key }, i) =>
        upload(files[i]!).then(
          (stored) => change(key, stored),
          (error: unknown) =>
            change(key, { refusal: `${files[i]!.name} could not be added. ${messageOf(error)}` }),
        ),
      );
    },
    remove({ key, id }: Reading) {
      setList((all) => orSample(all.filter((reading) => reading.key !== key)));
      // Whatever is not removed now goes when the server ends.
      if (id) call("remove", { id }).catch(() => {});
    },
    move: (from: number, to: number) => setList((all) => all.toSpliced(from, 1).toSpliced(to, 0, all[from]!)),
  };
}

function Chapters({ reading, onChange }: { reading: Reading; onChange(unticked: string[]): void }) {
  const [isOpen, setOpen] = useState(false);
  const [parts, unticked] = [reading.outline!.parts, reading.unticked];
  const off = new Set(unticked);
  const chapters = parts.filter(({ number }) => number === chapterOf(number));
  const touched = new Set(
    parts.filter(({ number }) => !off.has(number)).map(({ number }) => chapterOf(number)),
  );
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        Chapters{" "}
        <span class="muted">
          {off.size === 0 ? "all" : `${touched.size} of`} {chapters.length}
        </span>
      </summary>
      {isOpen && (
        <div role="group" aria-label={`Chapters of ${reading.name}`}>
          <div class="links">
            <Button kind="link" onClick={() => onChange([])}>
              Tick all
            </Button>
            <Button kind="link" onClick={() => onChange(parts.map(({ number }) => number))}>
              Tick none
            </Button>
          </div>
          <div class="chapters">
            {parts.map(({ number, title }) => (
              <label key={number} class={number === chapterOf(number) ? "" : "section"}>
                <input
                  type="checkbox"
                  checked={!off.has(number)}
                  indeterminate={off.has(number) && touched.has(number)}
                  onChange={(event) => onChange(tick(parts, unticked, number, event.currentTarget.checked))}
                />
                <span class="muted">{number}</span> <bdi>{title}</bdi>
              </label>
            ))}
          </div>
        </div>
      )}
    </details>
  );
}

function Row({ readings, index, onRemove }: { readings: Readings; index: number; onRemove(): void }) {
  const { list, settings, change, move, isSample } = readings;
  const reading = list[index]!;
  const { key, id, name, outline, refusal } = reading;
  const asked = useCall("outline", id ? { readings: [{ id }], to: VIRTUAL, settings } : undefined);
  useEffect(() => {
    if (asked.isStale) return;
    // Ticks mean nothing once the parts are others.
    const isSame = JSON.stringify(asked.value?.parts) === JSON.stringify(outline?.parts);
    const unticked = isSame ? reading.unticked : [];
    change(key, { outline: asked.value, refusal: asked.error, readWith: JSON.stringify(settings), unticked });
  }, [asked.isStale, asked.value, asked.error]);

  const isRead = readings.isRead(reading);
  const title = refusal ? undefined : outline?.title;
  const note = isSample ? "A sample, until you add your own" : refusal ? "Left out" : title && name;
  return (
    <li class={isRead && refusal ? "refused" : ""}>
      <div class="reading-head">
        <div class="reading-name">
          <bdi>{title ?? name}</bdi>
          <bdi class={isRead ? "muted" : "muted working"}>{isRead ? note : "Reading…"}</bdi>
        </div>
        {list.length > 1 && (
          <>
            <Button
              kind="bare"
              label={`Move ${name} up`}
              isOff={index === 0}
              onClick={() => move(index, index - 1)}
            >
              <Icon name="up" />
            </Button>
            <Button
              kind="bare"
              label={`Move ${name} down`}
              isOff={index === list.length - 1}
              onClick={() => move(index, index + 1)}
            >
              <Icon name="down" />
            </Button>
          </>
        )}
        {!isSample && (
          <Button kind="bare" label={`Remove ${name}`} onClick={onRemove}>
            <Icon name="close" />
          </Button>
        )}
      </div>
      <Problem text={isRead && refusal ? sentence(refusal.replace(`${name}: `, "")) : undefined} />
      {!refusal && outline && outline.parts.length > 1 && (
        <Chapters reading={reading} onChange={(unticked) => change(key, { unticked })} />
      )}
    </li>
  );
}

/** Takes files that are dropped, and files or text that are pasted, anywhere on the page. Says whether a drag is over it. */
function useDropAndPaste(addFiles: (files: File[]) => void, addText: (text: string) => void): boolean {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const onDrag = (name: "dragenter" | "dragover" | "dragleave" | "drop", act: (files: File[]) => void) =>
      addEventListener(
        name,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          act([...event.dataTransfer.files]);
        },
        { signal },
      );
    onDrag("dragenter", () => setDepth((depth) => depth + 1));
    onDrag("dragover", () => {});
    onDrag("dragleave", () => setDepth((depth) => Math.max(0, depth - 1)));
    onDrag("drop", (files) => (setDepth(0), addFiles(files)));
    const onPaste = ({ target, clipboardData }: ClipboardEvent) => {
      if (!clipboardData || (target as Element).closest?.("input:not([type=checkbox]), dialog")) return;
      const text = clipboardData.getData("text/plain");
      if (clipboardData.files.length > 0) addFiles([...clipboardData.files]);
      else if (text.trim()) addText(text);
    };
    document.addEventListener("paste", onPaste, { signal });
    return () => listening.abort();
  }, [addFiles, addText]);
  return depth > 0;
}

export function ReadingsPanel({ readings }: { readings: Readings }) {
  const [isPasting, setPasting] = useState(false);
  const [chooser, panel] = [useRef<HTMLInputElement>(null), useRef<HTMLDivElement>(null)];
  const [pastes, setPastes] = useKept("pastes", 0);
  function addText(text: string) {
    // With no ending to its name, its format is told from the text.
    readings.add([new File([text], pastes === 0 ? PASTED : `${PASTED}-${pastes + 1}`)]);
    setPastes(pastes + 1);
    setPasting(false);
  }
  const isDragging = useDropAndPaste(readings.add, addText);
  function remove(reading: Reading) {
    readings.remove(reading);
    panel.current!.querySelector("button")!.focus();
  }

  return (
    <Panel name="readings" title="Readings">
      <ol>
        {readings.list.map((reading, index) => (
          <Row key={reading.key} readings={readings} index={index} onRemove={() => remove(reading)} />
        ))}
      </ol>
      <div class="drop" ref={panel}>
        <div class="buttons">
          <Button onClick={() => chooser.current!.click()}>Choose files</Button>
          <Button onClick={() => setPasting(true)}>Paste text</Button>
        </div>
        <p class="muted">or drop Markdown, text, HTML, EPUB, Word, PDF or pictures anywhere</p>
        <input
          ref={chooser}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget }) => {
            readings.add([...currentTarget.files!]);
            currentTarget.value = "";
          }}
        />
      </div>
      {isDragging && <div class="dragging">Drop to add</div>}
      {isPasting && (
        <Dialog title="Paste text" onClose={() => setPasting(false)}>
          <form onSubmit={onSubmit((form) => addText(String(form.get("text"))))}>
            <label for="pasted">Plain text or Markdown</label>
            <textarea id="pasted" name="text" rows={12} dir="auto" required />
            <div class="buttons end">
              <button class="primary">Add reading</button>
            </div>
          </form>
        </Dialog>
      )}
    </Panel>
  );
}
