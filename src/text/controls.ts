// C0, DEL and C1 are commands to printers and terminals; the bidirectional overrides reorder a terminal's text.
const CONTROL = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;
const CONTROLS = new RegExp(CONTROL, "g");
const LINE_BREAKS_AND_TABS = /[\t-\r\x85\u2028\u2029]+/g;

export function hasControl(text: string): boolean {
  return CONTROL.test(text);
}

/** Makes text safe for one row or one field: tabs and line ends become a space, and other controls go. */
export function oneLine(text: string): string {
  return hasControl(text) ? text.replace(LINE_BREAKS_AND_TABS, " ").replace(CONTROLS, "") : text;
}
