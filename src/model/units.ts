export const METRES_PER_INCH = 0.0254;
export const POINTS_PER_INCH = 72;
