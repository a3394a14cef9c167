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

// ECMA-48: control sequences (colours, cursor moves), command strings (titles, links), and the ASCII designation that
// terminfo sends with a colour reset. Their parameters are printable, and would be left behind as litter.
const ESCAPE_SEQUENCE =
  /(?:\x1b\[|\x9b)[0-?]{0,64}(?: q|[@-~])|\x1b\][^\x07\x1b\n]{0,2048}(?:\x07|\x1b\\)|\x1b\(B/g;
const COMMANDS = /[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Takes out what a printer or terminal would obey, and calls `found` if there was any. Tabs and line ends stay. */
export function stripCommands(text: string, found?: () => void): string {
  if (text.search(COMMANDS) < 0) return text;
  found?.();
  return text.replace(ESCAPE_SEQUENCE, "").replace(COMMANDS, "");
}
