// `npm run test:faults` runs 100,000 of these. FIRST_SEED=N starts at a seed that failed.
import { expect, test } from "vitest";
import { judge, runSchedule } from "./simulation/run.js";
import { scheduleOf } from "./simulation/schedule.js";

const THOROUGH = process.env.npm_lifecycle_event === "test:faults";
const COUNT = THOROUGH ? 100_000 : 3000;
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);

test(`in ${COUNT} fault schedules "printed" is true, and the paper and the resume hold every row`, async () => {
  const endings = {};
  const failures = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + COUNT && failures.length < 10; seed++) {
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
  // Giving up on every job would be safe too.
  expect(endings["printed"]).toBeGreaterThan(COUNT / 5);
  expect(endings["resumed partway"]).toBeGreaterThan(COUNT / 20);
}, 3_600_000);
