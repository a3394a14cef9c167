import { useEffect, useRef, useState } from "preact/hooks";
import type { DownloadKind, JobState, Order } from "../protocol.js";
import { call, type Given, messageOf } from "./api.js";
import { Button, Dialog, Icon, Problem } from "./parts.js";
import { VIRTUAL } from "./printer.js";

/** Between two questions about a running job. */
const POLL_MS = 150;
const RETRY_MS = 2000;
const LOST =
  "The page cannot reach platen, and cannot tell how far the job got. " +
  "If platen serve has stopped, run platen resume to print the rest.";
const DOWNLOADS: Record<DownloadKind, { label: string; ending: string }> = {
  pdf: { label: "PDF", ending: ".pdf" },
  booklet: { label: "Booklet", ending: "-booklet.pdf" },
  bytes: { label: "Printer’s bytes", ending: ".prn" },
};

export type Job = ReturnType<typeof useJob>;

/** Follows the server's job, which may have been started before this page was opened. */
export function useJob() {
  const [state, setState] = useState<JobState>({ version: -1, phase: "none", headline: "", details: [] });
  const [error, setError] = useState<string>();
  const isRunning = state.phase === "running" || state.phase === "cancelling";
  const [misses, setMisses] = useState(0);
  const take = (next: JobState) => {
    setMisses(0);
    setState((last) => (next.version > last.version ? next : last));
  };
  useEffect(() => {
    if (!isRunning && state.version >= 0) return undefined;
    const asking = new AbortController();
    const { signal } = asking;
    const ask = () =>
      call("job", { after: misses ? -1 : state.version }, signal).then(
        take,
        () => signal.aborted || setMisses(misses + 1),
      );
    const timer = setTimeout(ask, misses ? RETRY_MS : POLL_MS);
    return () => (clearTimeout(timer), asking.abort());
  }, [state.version, misses]);
  function act(asked: Promise<JobState>) {
    setError(undefined);
    asked.then(take, (error: unknown) => setError(messageOf(error)));
  }
  return {
    state,
    error,
    setError,
    isRunning,
    isLost: isRunning && misses > 0,
    print: (order: Order, isTestPage = false) => act(call("print", { ...order, isTestPage })),
    steer: (action: Given<"steer">["action"]) => act(call("steer", { action })),
  };
}

function JobCard({ job: { state, steer, isRunning }, onGone }: { job: Job; onGone(): void }) {
  const [showsPaper, setShowsPaper] = useState(false);
  const { phase, headline, details, fraction, isWaiting, isPaused, canResume, paper } = state;
  const steerAndLeave = (action: Given<"steer">["action"]) => () => (steer(action), onGone());
  return (
    <div class={`job ${phase}${isWaiting || isPaused ? " attention" : ""}`}>
      <div class="job-head">
        <div role="status">
          {headline && <p class="headline">{headline}</p>}
          {details.map((detail) => (
            <p key={detail}>{detail}</p>
          ))}
        </div>
        {(phase === "done" || phase === "stopped") && (
          <Button
            kind="bare"
            label={canResume ? "Give up the rest" : "Dismiss"}
            onClick={steerAndLeave("dismiss")}
          >
            <Icon name="close" />
          </Button>
        )}
      </div>
      {isRunning && <progress aria-label="Progress" value={fraction ?? 0} />}
      <div class="buttons">
        {isPaused && (
          <Button kind="primary" onClick={steerAndLeave("continue")}>
            Continue
          </Button>
        )}
        {isRunning && (
          <Button isOff={phase === "cancelling"} onClick={steerAndLeave("cancel")}>
            Cancel
          </Button>
        )}
        {canResume && (
          <Button kind="primary" onClick={steerAndLeave("resume")}>
            Resume
          </Button>
        )}
        {paper && <Button onClick={() => setShowsPaper(true)}>See what it printed</Button>}
      </div>
      {showsPaper && paper && (
        <Dialog title="The virtual printer’s paper" isWide onClose={() => setShowsPaper(false)}>
          <div class="printed" tabIndex={0} role="region" aria-label="Printed pages">
            {paper.split("\f").map((page, i) => (
              <pre key={i}>{page}</pre>
            ))}
          </div>
        </Dialog>
      )}
    </div>
  );
}

interface ActionsProps {
  job: Job;
  /** Absent unless there is something to print. */
  order?: Order;
  /** What a download is named after. */
  name: string;
}

export function Actions({ job, order, name }: ActionsProps) {
  const [making, setMaking] = useState<DownloadKind>();
  const panel = useRef<HTMLElement>(null);
  async function download(kind: DownloadKind) {
    setMaking(kind);
    job.setError(undefined);
    try {
      const bytes = await call("download", { ...order!, to: order!.to || VIRTUAL, kind });
      const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      const download = `${name.replace(/(?<=.)\.\w+$/, "")}-platen${DOWNLOADS[kind].ending}`;
      Object.assign(document.createElement("a"), { href, download }).click();
      URL.revokeObjectURL(href);
    } catch (error) {
      job.setError(messageOf(error));
    }
    setMaking(undefined);
  }
  return (
    <section class="actions" aria-label="Print or download" ref={panel} tabIndex={-1}>
      {!job.isLost && <JobCard job={job} onGone={() => panel.current!.focus()} />}
      <Problem text={job.isLost ? LOST : job.error} />
      {!job.isRunning && (
        <Button
          kind={job.state.canResume ? undefined : "primary"}
          isOff={!order}
          onClick={() => (job.print(order!), panel.current!.focus())}
        >
          {job.state.canResume ? "Print from the start" : "Print"}
        </Button>
      )}
      <div class="links" role="group" aria-labelledby="download">
        <span class={making ? "muted working" : "muted"} id="download">
          {making ? "Making…" : "Download"}
        </span>
        {(Object.keys(DOWNLOADS) as DownloadKind[])
          .filter((kind) => kind !== "bytes" || !order?.settings.pdf)
          .map((kind) => (
            <Button
              key={kind}
              kind="link"
              isOff={!order || making !== undefined}
              onClick={() => download(kind)}
            >
              {DOWNLOADS[kind].label}
            </Button>
          ))}
      </div>
    </section>
  );
}
