import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Calls, Drawing, Upload } from "../protocol.js";

export type Given<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
/** A drawing whose picture has been unpacked. */
export type Drawn = Omit<Drawing, "png"> & { picture: ImageBitmap };
export type Answer<Name extends keyof Calls> = Name extends "sheet" ? Drawn | null : ReturnType<Calls[Name]>;

export const token = new URLSearchParams(location.search).get("token") ?? "";
const NEWLINE = 10;
const SLOW_MS = 400;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function post(name: string, body: BodyInit, query = {}, signal?: AbortSignal): Promise<unknown> {
  const address = `/api/${name}?${new URLSearchParams({ ...query, token })}`;
  const response = await fetch(address, { method: "POST", body, signal }).catch(() => {
    throw new Error("The page cannot reach platen. If it has stopped, run platen serve again.");
  });
  if (!response.ok) throw new Error(await response.text());
  const type = response.headers.get("content-type");
  if (type === "application/json") return response.json();
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (type === "application/octet-stream") return bytes;
  const end = bytes.indexOf(NEWLINE);
  const picture = await createImageBitmap(new Blob([bytes.subarray(end + 1)]));
  return { ...JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))), picture };
}

export const call = <Name extends keyof Calls>(name: Name, given: Given<Name>, signal?: AbortSignal) =>
  post(name, JSON.stringify(given), {}, signal) as Promise<Answer<Name>>;

export const upload = (file: File) => post("upload", file, { name: file.name }) as Promise<Upload>;

export interface Asked<Value> {
  /** The last answer, which stays until the next has come. */
  value?: Value;
  error?: string;
  /** The answer is to an earlier question. */
  isStale: boolean;
}

/** Asks again whenever `given` changes, and drops the request before. With undefined it asks nothing. */
export function useCall<Name extends keyof Calls>(
  name: Name,
  given: Given<Name> | undefined,
): Asked<Answer<Name>> {
  const key = JSON.stringify(given);
  const [last, setLast] = useState<{ key?: string; value?: Answer<Name>; error?: string }>({});
  // It asks before the next frame is painted, and not after.
  useLayoutEffect(() => {
    if (given === undefined) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    call(name, given, signal).then(
      (value) => signal.aborted || setLast({ key, value }),
      (error: unknown) => signal.aborted || setLast(({ value }) => ({ key, value, error: messageOf(error) })),
    );
    return () => controller.abort();
  }, [name, key]);
  return { value: last.value, error: last.error, isStale: given === undefined || last.key !== key };
}

/** Whether a wait has gone on long enough to show. A quick redraw then neither flickers nor pays for an animation. */
export function useIsSlow(isWaiting: boolean): boolean {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    if (!isWaiting) return setSlow(false);
    const timer = setTimeout(() => setSlow(true), SLOW_MS);
    return () => clearTimeout(timer);
  }, [isWaiting]);
  return isWaiting && isSlow;
}

/** State that outlasts a reload of the page, but not its server. */
export function useKept<Value>(name: string, first: Value) {
  const key = `${name} ${token}`;
  const state = useState<Value>(() => JSON.parse(sessionStorage.getItem(key) ?? "null") ?? first);
  useEffect(() => sessionStorage.setItem(key, JSON.stringify(state[0])), [state[0]]);
  return state;
}
