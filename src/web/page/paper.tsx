import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Order, Summary, View } from "../protocol.js";
import { type Asked, type Drawn, useCall, useIsSlow } from "./api.js";
import { Problem } from "./parts.js";

/** Sheets this near to the view are drawn too, so that they are there when scrolled to. */
const MARGIN_PIXELS = 200;
/** A window that is being resized asks for new sheets only at these steps. */
const WIDTH_STEP = 16;
/** Type gains nothing from more pixels than these to each of CSS's. */
const MOST_DENSITY = 3;

/** What all the sheets of a proof have in common. */
type Stock = Pick<Drawn, "stock" | "inches" | "scale" | "lead">;
const FIRST_STOCK: Stock = { stock: "cut", inches: { width: 8.5, height: 11 }, scale: 96, lead: 0 };

function paint(canvas: HTMLCanvasElement, picture: ImageBitmap): void {
  const { width, height } = picture;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext("2d")!.drawImage(picture, 0, 0);
  picture.close();
}

interface InkProps {
  order?: Order;
  view: View;
  index: number;
  onDrawn(index: number, drawing: Drawn): void;
}

function Ink({ order, view, index, onDrawn }: InkProps) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { value: drawing, error, isStale } = useCall("sheet", order && { ...order, ...view, index });
  const isFaint = useIsSlow(isStale) || error !== undefined;
  useLayoutEffect(() => {
    if (!drawing) return;
    paint(canvas.current!, drawing.picture);
    onDrawn(index, drawing);
  }, [drawing]);
  return (
    <>
      <canvas
        ref={canvas}
        aria-hidden="true"
        class={`${drawing && !isStale && !error ? "drawn" : "stale"}${isFaint ? " faint" : ""}`}
      />
      <pre class="unseen">{drawing?.text}</pre>
      {error && !isStale && <p class="undrawn">{error}</p>}
    </>
  );
}

/** Tells which children of a scrolling element are in view, and how wide it is. */
function useView(count: number) {
  const desk = useRef<HTMLDivElement>(null);
  const [seen, setSeen] = useState({ first: 0, middle: 0, last: 0, width: 0 });
  function look() {
    const box = desk.current!.getBoundingClientRect();
    const paper = desk.current!.firstElementChild!;
    const sheets = paper.children;
    const firstBelow = (y: number) => {
      let [low, high] = [0, sheets.length - 1];
      while (low < high) {
        const half = (low + high) >> 1;
        if (sheets[half]!.getBoundingClientRect().bottom < y) low = half + 1;
        else high = half;
      }
      return low;
    };
    const width = Math.floor(paper.clientWidth / WIDTH_STEP) * WIDTH_STEP;
    const now = {
      first: firstBelow(box.top - MARGIN_PIXELS),
      middle: firstBelow((box.top + box.bottom) / 2),
      last: firstBelow(box.bottom + MARGIN_PIXELS),
      width,
    };
    setSeen((seen) => (JSON.stringify(seen) === JSON.stringify(now) ? seen : now));
  }
  useLayoutEffect(look, [count]);
  useEffect(() => {
    const observer = new ResizeObserver(look);
    for (const element of [desk.current!, desk.current!.firstElementChild!]) observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return { desk, look, ...seen };
}

interface Props {
  /** Undefined while a reading is being read. */
  order?: Order;
  summary: Asked<Summary>;
  /** How many things there are to know before printing. */
  notes: number;
}

export function Paper({ order, summary, notes }: Props) {
  const [stock, setStock] = useState(FIRST_STOCK);
  // The length of a piece of a roll, and whether it is cut, are known once it has been drawn.
  const [drawn, setDrawn] = useState<Record<number, { inches: number; isCut: boolean }>>({});
  const sheets = summary.value?.sheets ?? [{ page: 1, inches: stock.inches.height }];
  const { desk, look, first, middle, last, width } = useView(sheets.length);
  const key = JSON.stringify(order);
  useEffect(
    () =>
      setDrawn((all) => Object.fromEntries(Object.entries(all).filter(([i]) => +i >= first && +i <= last))),
    [key],
  );

  function onDrawn(index: number, { stock, inches, scale, lead, isCut }: Drawn) {
    setStock({ stock, inches, scale, lead });
    setDrawn((all) => ({ ...all, [index]: { inches: inches.height, isCut } }));
  }
  const view = { width, density: Math.min(devicePixelRatio, MOST_DENSITY) };
  const scale = Math.min(stock.scale, width / stock.inches.width);
  const style = { "--inch": `${scale}px`, "--lead": stock.lead };
  // A picture is sharp only if its box has as many pixels as it has.
  const pixels = (inches: number) => `${Math.round(inches * scale * view.density) / view.density}px`;
  const pageInView = sheets[0]?.page === sheets.at(-1)?.page ? undefined : sheets[middle]?.page;
  const isSlow = useIsSlow(summary.isStale);
  const isEmpty = sheets.length === 0 && !summary.error;

  return (
    <main>
      <div class="bar">
        <h2>Paper</h2>
        {pageInView !== undefined && <span class="muted">page {pageInView}</span>}
        <p role="status" aria-busy={summary.isStale} class={isSlow ? "size working" : "size"}>
          {summary.error
            ? "Cannot be set"
            : isEmpty
              ? "Nothing to print"
              : (summary.value?.size ?? "Setting…")}
        </p>
        {notes > 0 && (
          <a href="#notes-title">
            {notes} {notes === 1 ? "note" : "notes"}
          </a>
        )}
      </div>
      <Problem text={summary.error} />
      <div
        class="desk"
        ref={desk}
        onScroll={look}
        tabIndex={0}
        role="region"
        aria-label="The paper, as it will print"
      >
        <div class={`paper ${stock.stock}${summary.error ? " failed" : ""}`} style={style}>
          {sheets.map(({ inches }, index) => (
            <div
              key={index}
              class={drawn[index]?.isCut ? "sheet cut-off" : "sheet"}
              style={{
                width: pixels(stock.inches.width),
                height: pixels(
                  stock.stock === "roll" ? (drawn[index]?.inches ?? inches) : stock.inches.height,
                ),
              }}
            >
              {index >= first && index <= last && width > 0 && (
                <Ink order={order} view={view} index={index} onDrawn={onDrawn} />
              )}
            </div>
          ))}
        </div>
        {isEmpty && (
          <p class="empty">
            There is nothing to print. Add a reading that platen can read, or tick a chapter.
          </p>
        )}
      </div>
    </main>
  );
}
