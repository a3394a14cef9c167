import type { Block } from "../../model/document.js";
import type { Warn } from "../../model/errors.js";
import type { LeaveOut } from "../omissions.js";
import type { MarkdownParser } from "./parser.js";
import type { Tree } from "./tree.js";

/** What is shared while one reading is turned into blocks. */
export interface MarkdownContext {
  parser: MarkdownParser;
  tree: Tree;
  notes: Map<string, Block[]>;
  /** The names of the closing tags anywhere in the reading. */
  closedTags: Set<string>;
  /** The names of the shortcodes met so far. */
  shortcodes: Set<string>;
  leaveOut: LeaveOut;
  warn: Warn;
  /** By name, as in ":rocket:". */
  emoji: Record<string, string>;
  linearTex: (tex: string) => string;
}
