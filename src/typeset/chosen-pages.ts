import type { LayoutReport } from "../layout/index.js";
import { inputError } from "../model/errors.js";
import type { Page } from "../model/page.js";
import { formatRanges, type PageRange } from "./page-ranges.js";

/** The chosen pages of a layout. Each is set when it is first asked for, and kept for further copies. */
export class ChosenPages implements Iterable<Page> {
  readonly ranges: PageRange[];
  readonly #source: Iterator<Page, LayoutReport>;
  readonly #chosen: Page[] = [];
  #numbers: PageRange | undefined;
  #report: LayoutReport | undefined;

  constructor(source: Iterator<Page, LayoutReport>, ranges: PageRange[]) {
    this.#source = source;
    this.ranges = ranges;
  }

  #setPage(): void {
    const next = this.#source.next();
    if (next.done) {
      this.#report = next.value;
      return;
    }
    const { number } = next.value;
    this.#numbers = { first: this.#numbers?.first ?? number, last: number };
    if (this.ranges.some(({ first, last }) => first <= number && number <= last))
      this.#chosen.push(next.value);
  }

  get complete(): boolean {
    return this.#report !== undefined || this.ranges.every(({ last }) => last <= (this.#numbers?.last ?? -1));
  }

  /** The pages that have been set so far. */
  get ready(): readonly Page[] {
    return this.#chosen;
  }

  at(index: number): Page | undefined {
    while (index >= this.#chosen.length && !this.complete) this.#setPage();
    if (this.#chosen.length === 0 && this.#numbers) {
      this.report();
      const [wanted, had] = [formatRanges(this.ranges), formatRanges([this.#numbers])];
      throw inputError(`\`pages: "${wanted}"\` chooses no page. Choose from ${had}.`);
    }
    return this.#chosen[index];
  }

  *[Symbol.iterator](): Iterator<Page> {
    for (let i = 0, page; (page = this.at(i)); i++) yield page;
  }

  /** For a single pass: each page is let go once it has been given. */
  *drain(): Generator<Page> {
    this.at(0);
    while (this.#chosen.length > 0) {
      yield this.#chosen.shift()!;
      while (this.#chosen.length === 0 && !this.complete) this.#setPage();
    }
  }

  /** Sets all that is left. */
  report(): LayoutReport {
    while (!this.#report) this.#setPage();
    return this.#report;
  }
}
