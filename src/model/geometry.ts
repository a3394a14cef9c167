export interface Margins {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Geometry {
  /** Columns, margins included. */
  width: number;
  /** Single-spaced rows, header and margins included. 0 is one endless page. */
  pageLength: number;
  margins: Margins;
  /** The columns of each side margin that typed lines may take rather than be folded: all of a default margin. */
  spareMargins?: { left: number; right: number };
  /** A receipt roll, whether or not it is cut into pages. */
  isRoll?: boolean;
  /** A cell's size on paper, which gives pictures their proportions. */
  cellInches: { width: number; height: number };
}
