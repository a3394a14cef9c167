import { afterEach, expect, test } from "vitest";
import { encode, preview, print, status } from "../../src/index.js";
import { virtualPrinter } from "../../src/mocks.js";
import { numberedProse } from "../support/cli.js";

const reading = [{ content: numberedProse(3), name: "prose.md" }];
const words = (text) => text.match(/w\d+/g);
let printer;
afterEach(() => printer.close());

async function printOn(profile, behaviour, options = {}, input = reading) {
  printer = await virtualPrinter({ profile, ...behaviour });
  const [warnings, waits] = [[], []];
  const job = { profile, hyphenate: false, ...options };
  const onWait = (wait) => {
    if (!wait) return;
    waits.push(wait.reason);
    printer.setFault(undefined);
  };
  const to = await printer.connect("tcp");
  const result = await print(input, {
    ...job,
    to,
    onWait,
    onWarning: (message) => warnings.push(message),
  }).catch((error) => error);
  await printer.idle();
  return { result, warnings, waits, paper: await printer.paper(), expected: await preview(input, job) };
}

test.each([
  ["cat-gb01", "too-hot", undefined],
  ["cat-gb01", "cover-open", /was opened in page 1, after row \d+\. It may have dropped/],
  ["cat-mxw01", "battery-empty", /low on battery/],
  ["phomemo-m02", "paper-out", /ran out of paper in page 1, after row \d+\. It may have dropped/],
  ["phomemo-m02", "too-hot", undefined],
  ["star-tsp100", "paper-out", undefined],
])("%s waits while %s, and then prints the rest", async (profile, fault, warning) => {
  const behaviour = { bufferBytes: 65_536, faults: [{ afterBytes: 5000, fault }] };
  const { result, warnings, waits, paper, expected } = await printOn(profile, behaviour);
  expect(result.outcome).toBe("sent");
  expect(waits).toEqual([fault]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  expect(paper).toEqual({ text: expected, problems: [] });
});

test.each([
  ["cat-gb01", "battery-empty", { batteryLow: true }],
  ["cat-mxw01", "too-hot", { trouble: "too-hot", batteryPercent: 80 }],
  ["phomemo-m08f", "cover-open", { trouble: "cover-open", batteryPercent: 80 }],
  ["peripage-a6", undefined, { batteryPercent: 80 }],
])("%s tells its status when %s", async (profile, fault, told) => {
  printer = await virtualPrinter({ profile });
  printer.setFault(fault);
  expect(await status({ profile, to: await printer.connect("tcp") })).toEqual({ answered: true, ...told });
});

test("an M08F is sent each sheet after it has been given one", async () => {
  const long = [{ content: numberedProse(14), name: "prose.md" }];
  const { result, warnings, waits, paper, expected } = await printOn("phomemo-m08f", {}, {}, long);
  expect(result).toMatchObject({ outcome: "sent", pages: 2 });
  expect([warnings, waits]).toEqual([[], ["paper-out"]]);
  expect(paper).toEqual({ text: expected, problems: [] });
});

test("an M08F with single sheets is not sent an endless page", async () => {
  printer = await virtualPrinter({ profile: "phomemo-m08f" });
  await expect(encode(reading, { profile: "phomemo-m08f", pageLength: 0 })).rejects.toThrow(
    "phomemo-m08f-roll",
  );
});

test("an M08F that tells nothing gets a warning to pause between sheets", async () => {
  const { warnings } = await printOn("phomemo-m08f", {}, { status: false, copies: 2 });
  expect(warnings).toEqual([expect.stringContaining("`beforePage`")]);
});

test.each(["cat-gb01", "phomemo-m02"])(
  "a job that a power cut stops on %s is resumed with no word missing",
  async (profile) => {
    const long = [{ content: numberedProse(8), name: "prose.md" }];
    const { length } = await encode(long, { profile });
    const faults = [{ afterBytes: Math.round(0.8 * length), fault: "unplugged" }];
    const { result, paper, expected } = await printOn(profile, { faults }, {}, long);
    await printer.close();
    const rest = await printOn(profile, {}, result.resume[0], long);
    expect(rest.paper.problems).toEqual([]);
    expect([...new Set([...words(paper.text), ...words(rest.paper.text)])]).toEqual(
      expect.arrayContaining(words(expected)),
    );
  },
);
