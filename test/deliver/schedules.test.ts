// `npm run test:faults` runs 100,000 of these. FIRST_SEED=N starts at a seed that failed.
import { expect, test } from "vitest";
import { onRasterPrinter } from "./simulation/raster.js";
import { judge, runSchedule } from "./simulation/run.js";
import { scheduleOf } from "./simulation/schedule.js";

const THOROUGH = process.env.npm_lifecycle_event === "test:faults";
const COUNT = THOROUGH ? 100_000 : 3000;
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);

/** Counts the ways in which the schedules end, and fails on any that is unsound. */
async function endingsOf(count, scheduleOf) {
  const endings = {};
  const failures = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count && failures.length < 10; seed++) {
    const schedule = scheduleOf(seed);
    const run = await runSchedule(schedule);
    try {
      const ending = judge(schedule, run);
      endings[ending] = (endings[ending] ?? 0) + 1;
    } catch (error) {
      failures.push(`seed ${seed}: ${error.message}: ${JSON.stringify(schedule)}`);
    }
  }
  expect(failures).toEqual([]);
  if (THOROUGH) console.table(endings);
  return endings;
}

test(`in ${COUNT} fault schedules "printed" is true, and the paper and the resume hold every row`, async () => {
  const endings = await endingsOf(COUNT, scheduleOf);
  // Giving up on every job would be safe too.
  expect(endings["printed"]).toBeGreaterThan(COUNT / 5);
  expect(endings["resumed partway"]).toBeGreaterThan(COUNT / 20);
}, 3_600_000);

test.each(["cat-gb01", "cat-mxw01", "phomemo-m02", "phomemo-m08f-roll", "peripage-a6", "star-tsp100"])(
  "the same holds on the virtual %s, which never confirms",
  async (id) => {
    const [count, adapt] = [COUNT / 50, await onRasterPrinter(id)];
    const endings = await endingsOf(count, (seed) => adapt(scheduleOf(seed)));
    expect(endings["printed"]).toBeUndefined();
    expect(endings["sent"]).toBeGreaterThan(count / 5);
  },
  3_600_000,
);
