// The library's types lead here, and must compile without Node's. So this stands apart from the code that fetches.

export interface Fetched {
  content: Uint8Array;
  /** For messages, and as a hint at the format. */
  name: string;
  /** Where the redirects ended. */
  url: string;
  from?: "html";
  encoding?: string;
  isPublic: boolean;
}
