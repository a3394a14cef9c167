import { printerError } from "../../src/model/errors.js";
import { type Address, badAddress, checkOptions, choiceOption, endpointOf } from "../address.js";
import type { Destination, SpooledJob, Ticket } from "../contract.js";
import type { IppRequest, IppServer } from "./ipp-client.js";
import { type Attribute, TAG } from "./ipp-message.js";
import { askQueue, ippJob, notAccepting, OPERATION, queueFacts, queueStatus, textOf } from "./ipp-queue.js";
import { jobTitle, Refusal, submitOnce, timeLimits, withStallLimit } from "./submit.js";

/** CUPS sniffs application/octet-stream, and filters what looks like plain text. */
const CUPS_RAW = "application/vnd.cups-raw";

export function ippDestination(address: Address): Destination {
  const example = `${address.scheme}://HOST:631/printers/QUEUE`;
  const endpoint = endpointOf(address, 631, example);
  if (address.path.length < 2) throw badAddress(address, "names no queue", `Write it as ${example}`);
  const ignored = ["compression", "snmp", "version", "waitjob", "waitprinter"];
  checkOptions(address, ["contimeout", "timeout", "encryption", "fingerprint"], ignored);
  const fingerprint = address.options.get("fingerprint")?.replaceAll(":", "").toLowerCase();
  if (fingerprint !== undefined && !/^[\da-f]{64}$/.test(fingerprint)) {
    throw badAddress(
      address,
      "has no valid fingerprint",
      "Give the 64 hex digits of the certificate's SHA-256",
    );
  }
  const encryption = choiceOption(address, "encryption", ["always", "required", "ifrequested", "never"]);
  const encrypted =
    address.scheme === "ipps" || fingerprint || encryption === "always" || encryption === "required";
  const server: IppServer = {
    name: address.text,
    endpoint,
    path: address.path.replace(/\/$/, "").split("/").map(encodeURIComponent).join("/"),
    tls: encrypted ? { fingerprint } : undefined,
    ...timeLimits(address),
  };
  return {
    kind: "spooler",
    name: server.name,
    submit: (bytes, ticket, signal, stallMs) =>
      submitOnce(server.name, signal, (stop, commit) =>
        printJob(withStallLimit(server, stallMs), { bytes, commit }, ticket, stop),
      ),
    status: (signal) => queueStatus(server, signal),
  };
}

async function printJob(
  server: IppServer,
  document: IppRequest["document"],
  ticket: Ticket,
  signal: AbortSignal,
): Promise<SpooledJob> {
  // Asking first gets a refusal in words. One in the middle of a long document may be only a reset.
  const names = ["cups-version", "document-format-supported", "printer-is-accepting-jobs"];
  const facts = await queueFacts(server, names, signal);
  if (textOf(facts, "printer-is-accepting-jobs") === "false") throw new Refusal(notAccepting(server.name));
  const isCups = facts.has("cups-version") || facts.get("document-format-supported")?.includes(CUPS_RAW);
  const raw = isCups ? CUPS_RAW : "application/octet-stream";
  const attributes: Attribute[] = [
    [TAG.name, "job-name", jobTitle(ticket.title, 255)],
    [TAG.mimeType, "document-format", ticket.format === "raw" ? raw : "application/pdf"],
  ];
  const groups = await askQueue(server, { operation: OPERATION.printJob, attributes, document }, signal);
  const jobId = groups.at(-1)?.get("job-id")?.[0];
  if (typeof jobId !== "number") throw printerError(`${server.name} gave the job no id.`);
  return ippJob(server, jobId);
}
