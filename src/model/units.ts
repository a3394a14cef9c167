export const METRES_PER_INCH = 0.0254;
