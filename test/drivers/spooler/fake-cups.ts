import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import ipp from "ipp-encoder";
import { onTestFinished } from "vitest";
import { fakeCommands, setEnv } from "../helpers.js";

const C = ipp.CONSTANTS;
const CUPS_GET_PRINTERS = 0x4002;

function group(tag, facts) {
  const tagOf = (value) =>
    ({ number: C.ENUM, boolean: C.BOOLEAN })[typeof [value].flat()[0]] ?? C.TEXT_WITHOUT_LANG;
  return {
    tag,
    attributes: Object.entries(facts).map(([name, value]) => ({ tag: tagOf(value), name, value })),
  };
}

/** An IPP server with one queue, `dot`, on another author's codec. A test changes `printer` and `jobs` at will. */
export async function fakeIpp({ socketPath = "" } = {}) {
  const fake = {
    server: socketPath,
    printer: {
      "printer-name": "dot",
      "cups-version": "2.4",
      "printer-state": 3,
      "printer-is-accepting-jobs": true,
    },
    /** Each has its `data`, the attributes that came with it, and `facts` for answers. */
    jobs: [],
    /** The statuses with which the next jobs are turned away. */
    refusals: [],
    /** Runs between taking a job and saying so. */
    beforeAnswer: async (response) => void response,
  };
  const answer = async (operation, asked, data, response) => {
    if (operation === CUPS_GET_PRINTERS) return [0, [fake.printer]];
    if (!asked["printer-uri"].endsWith("/printers/dot")) return [C.CLIENT_ERROR_NOT_FOUND, []];
    if (operation === C.GET_PRINTER_ATTRIBUTES) return [0, [fake.printer]];
    if (operation === C.GET_JOBS) {
      const wanted = (job) => job.facts["job-state"] >= 7 === (asked["which-jobs"] === "completed");
      return [0, fake.jobs.filter(wanted).map((job) => job.facts)];
    }
    if (operation === C.PRINT_JOB) {
      if (fake.refusals.length > 0) return [fake.refusals.shift(), []];
      const facts = { "job-id": fake.jobs.length + 1, "job-state": 3, ...asked };
      fake.jobs.push({ data, facts });
      await fake.beforeAnswer(response);
      return [0, [facts]];
    }
    const job = fake.jobs[asked["job-id"] - 1];
    if (job && operation === C.CANCEL_JOB) job.facts["job-state"] = C.JOB_CANCELED;
    return job ? [0, [job.facts]] : [C.CLIENT_ERROR_NOT_FOUND, []];
  };
  const http = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    // The stand-ins for lp and lpr post their arguments in a header.
    if (request.headers.job) {
      const asked = JSON.parse(decodeURIComponent(request.headers.job));
      const [status] = await answer(C.PRINT_JOB, asked, body, response);
      return response.end(status ? "" : String(fake.jobs.length));
    }
    const { operationId, requestId, groups } = ipp.request.decode(body);
    const asked = Object.fromEntries(groups[0].attributes.map(({ name, value }) => [name, value[0]]));
    const data = body.subarray(ipp.request.decode.bytes);
    const [statusCode, found] = await answer(operationId, asked, data, response);
    const message = {
      statusCode,
      requestId,
      groups: [group(1, {}), ...found.map((facts) => group(2, facts))],
    };
    const encoded = ipp.response.encode(message, Buffer.alloc(ipp.response.encodingLength(message)));
    response.setHeader("Content-Type", "application/ipp").end(encoded);
  });
  await once(socketPath ? http.listen(socketPath) : http.listen(0, "127.0.0.1"), "listening");
  fake.server ||= `127.0.0.1:${http.address().port}`;
  onTestFinished(() => void http.close().closeAllConnections());
  return fake;
}

/** As much of lp and lpr as the drivers use. */
const SPOOL_COMMAND = `
const args = process.argv.slice(2);
const after = (...flags) => args[args.findIndex((arg) => flags.includes(arg)) + 1];
const queue = after("-d", "-P").split("/")[0];
const job = { "printer-uri": "/printers/" + queue, "job-name": after("-t", "-J"), args };
for (const arg of args) if (arg.startsWith("platen-job=")) job["platen-job"] = arg.slice(11);
const server = process.env.CUPS_SERVER;
const where = server.startsWith("/") ? { socketPath: server } : { host: "127.0.0.1", port: server.split(":")[1] };
const fail = (text) => { console.error("lp: Error - " + text); process.exit(1); };
require("node:http")
  .request({ ...where, method: "POST", headers: { job: encodeURIComponent(JSON.stringify(job)) } }, async (response) => {
    const id = await require("node:stream/consumers").text(response);
    if (!id) fail("The printer or class does not exist.");
    if (args[0] === "-d") console.log("request id is " + queue + "-" + id + " (0 file(s))");
  })
  .on("error", () => fail("The printer or class does not exist."))
  .end(require("node:fs").readFileSync(0));
`;

/** `fakeIpp`, with CUPS_SERVER and the PATH leading to it. */
export async function fakeCups(options?) {
  const fake = await fakeIpp(options);
  setEnv("CUPS_SERVER", fake.server);
  fakeCommands({ lp: SPOOL_COMMAND, lpr: SPOOL_COMMAND });
  return fake;
}
