// A receipt printer reduced to what the conversation sees: a buffer, a speed and replies. Bytes are Latin-1 strings.

const QUERY = /\x10\x04[\x01-\x04]|\x1b\x06\x01/g;
const NEXT_COMMAND =
  /^(?:\x10\x04.|\x1b\x06\x01|\x1dr\x01|\x1d\(H\x06\x0000.{4}|\x17|[^\n\x10\x17\x1b\x1d]*\n)/s;
const LONGEST_COMMAND = 11;

/** A row that shows whether it was printed whole. */
export const rowText = (number, bytes) => `<${`${number}`.padEnd(bytes, ".")}${number}>\n`;

/** `confirms` is "numbered", "plain" or "never". `paper` gets the number of each row that was printed whole. */
export function simulatedPrinter(clock, { star, answers, confirms, notice, bufferBytes, rowMs }, rows, port) {
  let [buffer, arriving, line] = ["", "", ""];
  let [counter, counted] = [7, false];
  let cancelRow;
  const printer = { paper: [], on: true, paperOut: false };
  const reply = (bytes) => answers && port.reply(bytes);

  function answer(query) {
    const { paperOut } = printer;
    if (!star)
      return reply(
        String.fromCharCode(0x12 | (paperOut ? [0, 0x08, 0x20, 0, 0x6c][query.charCodeAt(2)] : 0)),
      );
    const count = ((counter & 7) << 1) | ((counter & 24) << 2);
    reply(
      String.fromCharCode(
        0x23,
        6,
        (counted ? 2 : 0) | (paperOut ? 8 : 0),
        0,
        0,
        paperOut ? 12 : 0,
        0,
        count,
        0,
      ),
    );
    counted = false;
  }

  function obey(command) {
    if (confirms === "never") return;
    if (command === "\x17") [counter, counted] = [(counter + 1) % 32, true];
    if (command === "\x1dr\x01") reply("\0");
    if (command.startsWith("\x1d(H") && confirms === "numbered") reply(`\x37\x22${command.slice(-4)}\0`);
  }

  function work() {
    while (printer.on && !printer.paperOut && !cancelRow && buffer) {
      const [command] = NEXT_COMMAND.exec(buffer) ?? [];
      if (command?.endsWith("\n")) {
        cancelRow = clock.after(rowMs, () => {
          const number = parseInt((line + command).slice(1));
          if (line + command === rows[number - 1]) printer.paper.push(number);
          [buffer, line, cancelRow] = [buffer.slice(command.length), "", undefined];
          work();
          port.changed();
        });
      } else if (command) {
        buffer = buffer.slice(command.length);
        obey(command);
      } else {
        // The start of a row waits in the line buffer, and the start of a command for its end.
        const [text] = /^[^\x10\x17\x1b\x1d]*/.exec(buffer);
        if (!text && buffer.length < LONGEST_COMMAND) return;
        line += text;
        buffer = buffer.slice(text.length || 1);
      }
    }
  }

  return Object.assign(printer, {
    room: () => bufferBytes - buffer.length,
    isIdle: () => !cancelRow,
    receive(bytes) {
      if (!printer.on) return;
      const seen = arriving + bytes;
      arriving = seen.slice(-2);
      buffer += bytes;
      // A query is answered on arrival, but after any reply to what came before it.
      const whole = buffer;
      let fed = whole.length - bytes.length;
      buffer = whole.slice(0, fed);
      for (const match of seen.matchAll(QUERY)) {
        const end = whole.length - (seen.length - match.index - 3);
        buffer += whole.slice(fed, end);
        fed = end;
        work();
        answer(match[0]);
      }
      buffer += whole.slice(fed);
      work();
    },
    /** What an earlier job left in the buffer. */
    hold(bytes) {
      buffer += bytes;
      work();
    },
    setPaperOut(out) {
      printer.paperOut = out;
      work();
      port.changed();
    },
    setPower(on) {
      if (on === printer.on) return;
      printer.on = on;
      cancelRow?.();
      [buffer, arriving, line, counter, counted, cancelRow] = ["", "", "", 0, false, undefined];
      if (on && notice) reply("\x3b\x31\0");
      port.changed();
    },
  });
}
