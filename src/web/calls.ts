// The answer to each of the page's calls.
import { settingChoices } from "../../profiles/catalogue/settings.js";
import { searchProfiles } from "../../profiles/catalogue/names.js";
import { devices } from "../api/devices.js";
import { MOCK } from "../api/job/delivery.js";
import { savePrinter } from "../cli/save-printer.js";
import { readSavedPrinters } from "../cli/saved-printers.js";
import type { Profile } from "../model/printer.js";
import { choosePrinter, DEFAULT_PROFILE, settingsOf } from "../typeset/printer.js";
import { Background } from "./background.js";
import type { PrintJob } from "./job.js";
import { checkIsPrinter, FIELDS, planOf } from "./order.js";
import type { Calls, Model, Opening, Order, Upload } from "./protocol.js";
import type { Uploads } from "./uploads.js";
import { errorForPage, forPage, refuse } from "./wording.js";

export type Answers = {
  [Name in keyof Calls]: (
    given: Parameters<Calls[Name]>[0],
    signal: AbortSignal,
  ) => ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;
};

export interface Desk {
  uploads: Uploads;
  job: PrintJob;
  /** Sets and draws the pages. */
  setter: Background;
  sample: Upload;
  /** Whether to look for printers. */
  discovery: boolean;
}

function modelOf(profile: Profile): Model {
  const about =
    profile.feed === "roll"
      ? `${profile.paperMillimetres} mm ${profile.singleSheets ? "sheets" : "roll"}`
      : `${profile.pins ? `${profile.pins} pins` : "text only"}, ${profile.carriageColumns} columns`;
  return { id: profile.id, name: profile.name, about };
}

/** For work that would hold up the drawing of sheets. */
async function apart<Result>(work: (background: Background) => Promise<Result>): Promise<Result> {
  const background = new Background();
  return work(background).finally(() => background.close());
}

export function answers({ uploads, job, setter, sample, discovery }: Desk): Answers {
  const found = new Set<string>();
  const plan = (order: Order) => planOf(order, uploads, found);

  function open(): Opening {
    const opening = { fields: FIELDS, sample, discovery };
    try {
      const { printers, default: defaultPrinter } = readSavedPrinters();
      const saved = Object.keys(printers).map((name) => ({ to: name, description: name }));
      return { ...opening, saved, defaultPrinter };
    } catch (error) {
      return { ...opening, saved: [], trouble: errorForPage(error) };
    }
  }

  return {
    open,

    async find({ bluetooth }) {
      const notes: string[] = [];
      const onWarning = (note: string) => notes.push(forPage(note));
      const printers = discovery ? await devices({ bluetooth: bluetooth === true, onWarning }) : [];
      for (const { to } of printers) found.add(to);
      return { printers, notes };
    },

    models: ({ search }) => searchProfiles(String(search)).map(modelOf),

    async printer(order) {
      const { options } = plan(order);
      const { profile, settings: usual } = await choosePrinter(options);
      return {
        model: options.profile ? modelOf(profile) : undefined,
        choices: settingChoices(profile),
        usual,
      };
    },

    async save(order) {
      const checked = plan(order);
      await checkIsPrinter(checked);
      const { to, profile = DEFAULT_PROFILE } = checked.options;
      const printer = { to, profile, settings: settingsOf(checked.options) };
      await savePrinter(String(order.name), printer, order.isDefault === true);
      return open();
    },

    outline(order, signal) {
      if (order.readings?.length !== 1) refuse("an outline is of one reading.");
      return setter.run("outline", plan(order), signal);
    },

    async remove({ id }) {
      if (id !== sample.id && !job.uses(id)) await uploads.remove(id);
      return null;
    },

    summary: (order, signal) => setter.run("summary", plan(order), signal),

    sheet({ index, width, density, ...order }, signal) {
      if (!Number.isInteger(index) || !(width > 0 && density > 0))
        refuse("a sheet needs its number and its size.");
      return setter.run("sheet", { plan: plan(order), index, view: { width, density } }, signal);
    },

    download: (order, signal) =>
      apart((background) => background.run("download", { plan: plan(order), kind: order.kind }, signal)),

    async print(order) {
      const checked = plan(order);
      await checkIsPrinter(checked);
      if (checked.options.pdf && checked.options.to === MOCK)
        refuse("the virtual printer takes no PDF. Choose your own printer, or download the PDF.");
      job.start(checked, order.isTestPage === true);
      return job.state;
    },

    job: ({ after }, signal) => job.changed(after, signal),

    steer({ action }) {
      if (!["cancel", "resume", "continue", "dismiss"].includes(action)) refuse("there is no such action.");
      job[action]();
      return job.state;
    },
  };
}
