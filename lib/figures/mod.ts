export { chart, type ChartOptions } from "./chart.ts";
export type { DrawOptions, Figure } from "./figure.ts";
export { rSquaredFigure } from "./r_squared_figure.ts";
export { errorFigure, packetsFigure, type ReplayFigureOptions } from "./replay_figures.ts";
export { saveFigure } from "./save_figure.ts";
