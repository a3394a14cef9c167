import { setImmediate as settled } from "node:timers/promises";

/** A clock whose time passes only in `run`, as fast as the work allows. */
export function simulatedClock() {
  let now = 0;
  /** The next to fire is last. */
  const timers = [];
  const clock = {
    now: () => now,
    after(ms, run) {
      const timer = { at: now + ms, run };
      let index = timers.length;
      while (index > 0 && timers[index - 1].at <= timer.at) index--;
      timers.splice(index, 0, timer);
      return () => void (timer.run = undefined);
    },
    nextTurn: () => clock.sleep(0),
    sleep: (ms) => new Promise((resolve) => clock.after(ms, resolve)),
    /** Passes time until `done` holds or nothing more can happen, and says whether it holds. */
    async run(done, limitMs = 3_600_000) {
      await settled();
      for (const end = now + limitMs; !done() && timers.length > 0 && now < end;) {
        const { at, run } = timers.pop();
        if (!run) continue;
        now = at;
        run();
        await settled();
      }
      return done();
    },
  };
  return clock;
}
