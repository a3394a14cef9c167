import { expect, onTestFinished, test } from "vitest";
import { resolveDestination } from "../../../drivers/index.js";
import { serveLpd } from "../../../hardware-mocks/ports/index.js";
import { failure, never, recorder, serve, setEnv, TICKET } from "../helpers.js";

/** Gives each step of a short job the next of `answers`, and keeps what it was sent. */
async function scripted(answers, options = "") {
  const steps = [];
  let held = "";
  const server = await serve((socket) =>
    socket.setEncoding("utf8").on("data", (text) => {
      held += text;
      if (!held.endsWith([2, 4].includes(steps.length) ? "\0" : "\n")) return;
      const answer = answers[steps.push(held) - 1];
      held = "";
      if (answer === "close") socket.end();
      else if (answer !== undefined) socket.write(Buffer.of(answer));
    }),
  );
  const spooler = await resolveDestination(`lpd://${server}/dot${options}`);
  return {
    steps,
    spooler,
    submit: (ticket = TICKET) => spooler.submit(Buffer.from("text"), ticket, never()),
  };
}

test("a job is a control file and a data file, as RFC 1179 has them", async () => {
  setEnv("CUPS_USER", "henry\nUvictim");
  const { steps, submit } = await scripted([0, 0, 0, 0, 0]);
  const job = await submit({ ...TICKET, title: `Pond\nU/etc/x ${"é".repeat(99)}` });
  const host = /^H(.+)/.exec(steps[2])[1];
  const [data, title] = [`dfA${job.id}${host}`, (count) => `Pond U/etc/x ${"é".repeat(count)}`];
  const control = `H${host}\nPhenry Uvictim\nJ${title(43)}\nl${data}\nU${data}\nN${title(59)}\n`;
  expect(steps).toEqual([
    "\x02dot\n",
    `\x02${Buffer.byteLength(control)} cfA${job.id}${host}\n`,
    `${control}\0`,
    `\x034 ${data}\n`,
    "text\0",
  ]);
  expect(job).toEqual({ id: expect.stringMatching(/^\d{3}$/) });
});

test("a PDF goes unfiltered too", async () => {
  const { steps, submit } = await scripted([0, 0, 0, 0, 0]);
  await submit({ ...TICKET, format: "pdf" });
  expect(steps[2]).toMatch(/^ldfA/m);
});

test("once data has left, Ctrl-C does not claim that the server has no job", async () => {
  const stop = new AbortController();
  let steps = 0;
  const server = await serve((socket) =>
    socket.on("data", () => (++steps <= 2 ? socket.write("\0") : (socket.pause(), stop.abort()))),
  );
  const spooler = await resolveDestination(`lpd://${server}/dot?order=data,control`);
  expect(await failure(spooler.submit(Buffer.alloc(2 ** 24), TICKET, stop.signal))).toMatch(
    /^interrupted: .*Part of the job has left/,
  );
});

test("the data file can go first", async () => {
  const { steps, submit } = await scripted([0, 0, 0, 0, 0], "?order=data,control");
  await submit();
  expect(steps[2]).toBe("text\0");
});

test.each([
  [[1], /refused the queue "dot".*lpr:QUEUE\.$/],
  [[0, 0, 0, 2], /refused the job.*has room\.$/],
  [[0, 0, 0, 0, 1], /refused the job.*has room\.$/],
  [["close"], /closed the connection.*this machine\.$/],
  [[0, 0, 0, 0, "close"], /closed the connection.*may be in the queue/],
  [[], /did not answer for 1 s.*running\.$/],
  [[0, 0, 0, 0], /did not answer for 1 s.*may be in the queue/],
])("the answers %j are a failure, and nothing is tried twice", async (answers, message) => {
  const { steps, submit } = await scripted(answers, "?timeout=1");
  expect(await failure(submit())).toMatch(message);
  expect(steps.filter((step) => step === "\x02dot\n")).toHaveLength(1);
});

test("status gives the server's words, and the trouble in them", async () => {
  const device = recorder();
  const server = await serveLpd(device);
  onTestFinished(server.close);
  const spooler = await resolveDestination(server.address);
  for (const trouble of ["paper-out", "cover-open", "offline", "error"]) {
    device.setTrouble(trouble);
    expect(await spooler.status(never())).toEqual({ trouble, message: expect.stringMatching(/^lp /) });
  }
});

test("a job's title is not taken for the printer's state, and a silent server is given up", async () => {
  const server = await serve((socket) => socket.end("dot is ready\n1st  henry  Out of paper\x1b\n"));
  const status = await (await resolveDestination(`lpd://${server}/dot`)).status(never());
  expect(status).toEqual({ message: "dot is ready; 1st henry Out of paper" });
  expect(await failure((await scripted([], "?timeout=1")).spooler.status(never()))).toContain(
    "did not answer",
  );
});
