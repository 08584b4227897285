export { occupancyFigure } from "./occupancy_figure.ts";
export { tracksFigure } from "./tracks_figure.ts";
