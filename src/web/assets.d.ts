declare module "#data/page" {
  /** The page's files and the sample reading, as scripts/build-web.js writes them. */
  const files: Record<"html" | "script" | "style" | "icon" | "sample", string>;
  export default files;
}
