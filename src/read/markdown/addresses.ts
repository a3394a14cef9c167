// What the address of a link or a picture says about it.

const UNPRINTABLE = /^(?:$|#|javascript:|vbscript:|data:)/i;
const REMOTE = /^(?:https?:)?\/\//i;
const BADGE = /badge|shields?\b|[?&]branch=|\/(?:build-?)?status\b|\/(?:ci|coverage|build)\.(?:svg|png)/i;

export const isPrintable = (address: string) => !UNPRINTABLE.test(address);
export const isRemote = (address: string) => REMOTE.test(address);
/** A path within the site or folder, which is of no use on paper. */
export const isRelative = (address: string) => !/^(?:[a-z][\w+.-]+:|\/\/|www\.)/i.test(address);

/** A README's sign of its build or version: a remote picture that is named so, or a linked remote drawing. */
export function isBadge(address: string, isLinked: boolean): boolean {
  return isRemote(address) && (BADGE.test(address) || (isLinked && /\.svg(?:$|\?)/i.test(address)));
}

/** Whether a link's text only repeats its address. */
export function isSameAddress(text: string, address: string): boolean {
  const bare = (each: string) =>
    each
      .replace(/^(?:https?:\/\/|mailto:)?(?:www\.)?/i, "")
      .replace(/[/.,;:]{1,3}$/, "")
      .toLowerCase();
  return bare(text) === bare(address);
}
